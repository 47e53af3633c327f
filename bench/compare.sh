#!/usr/bin/env bash
# Runs bilp and the peers on one folder, prints the tables in Markdown and draws the cactus plot.
#
#   bench/compare.sh DIR [SECONDS [OPTION...]]      options such as --filter and --quick go to every solver
#
# CORES names the processors (default 0). With several, each takes the next solver as it comes free; a solver always
# stays on one. SOLVERS chooses among them (default: all), and earlier runs of the others in OUT are reused.
set -euo pipefail
[ $# -ge 1 ] || { sed -n '2,7s/^# \?//p' "$0" >&2; exit 2; }
root=$(cd "$(dirname "$0")/.." && pwd)
folder=$1 seconds=${2:-10}
shift $(($# < 2 ? 1 : 2))
out=${OUT:-$root/artifacts/compare}
all="bilp cpsat cpsat8 scip highs"
solvers=${SOLVERS:-bilp highs scip cpsat8 cpsat}
bilp=${BILP:-$out/bin/bilp}

mkdir -p "$out"
[ -n "${BILP:-}" ] || dotnet publish "$root/src/Cli" -c Release -o "$out/bin" >&2
[ "$solvers" = bilp ] || dotnet build "$root/bench/Peers" -c Release >&2
claims=$(mktemp -d)
trap 'rm -rf "$claims"' EXIT

run_on_core() {
    local core=$1 solver command status=0
    shift
    for solver in $solvers; do
        mkdir "$claims/$solver" 2>/dev/null || continue
        command=(dotnet "$root/bench/Peers/bin/Release/net10.0/Peers.dll" corpus --peers "$solver")
        [ "$solver" != bilp ] || command=("$bilp" bench)
        rm -f "$out/$solver.csv"
        "${command[@]}" "$folder" --time-limit "$seconds" --core "$core" --output "$out/$solver.csv" "$@" >/dev/null || status=$?
    done
    return $status
}

jobs=() status=0 runs=()
for core in ${CORES:-0}; do
    run_on_core "$core" "$@" &
    jobs+=($!)
done
for job in "${jobs[@]}"; do wait "$job" || status=$?; done
for solver in $all; do [ ! -f "$out/$solver.csv" ] || runs+=("$out/$solver.csv"); done
"$bilp" bench --plot "$out/cactus.svg" --compare "${runs[@]}" | tee "$out/tables.md"
echo "The runs, tables.md and cactus.svg are in $out" >&2
exit $status
