#!/usr/bin/env bash
# Runs bilp as it is, with each --relaxation alone and with each technique off, and prints a Markdown table.
#
#   bench/ablation.sh DIR [SECONDS [OPTION...]]      options such as --filter and --quick go to every run
#
# CORES names the processors (default 0). With several, each takes the next run as it comes free.
# TECHNIQUES and RELAXATIONS choose among the runs (default: all).
set -euo pipefail
[ $# -ge 1 ] || { sed -n '2,7s/^# \?//p' "$0" >&2; exit 2; }
root=$(cd "$(dirname "$0")/.." && pwd)
folder=$1 seconds=${2:-2}
shift $(($# < 2 ? 1 : 2))
out=${OUT:-$root/artifacts/ablation}
bilp=${BILP:-$out/bin/bilp}

mkdir -p "$out"
[ -n "${BILP:-}" ] || dotnet publish "$root/src/Cli" -c Release -o "$out/bin" >&2
claims=$(mktemp -d)
trap 'rm -rf "$claims"' EXIT

settings=(relaxation=auto)
for name in ${RELAXATIONS-chubanov reflect experts none}; do settings+=("relaxation=$name"); done
for name in ${TECHNIQUES-$("$bilp" solve --help | sed -n 's/.*Techniques to switch off: //p' | tr -d ,)}; do
    settings+=("disable=$name")
done

run_on_core() {
    local core=$1 setting status=0
    shift
    for setting in "${settings[@]}"; do
        mkdir "$claims/$setting" 2>/dev/null || continue
        rm -f "$out/$setting.csv"
        "$bilp" bench "$folder" --time-limit "$seconds" --core "$core" "--$setting" --name "${setting/=/ }" \
            --output "$out/$setting.csv" "$@" >/dev/null || status=$?
    done
    return $status
}

jobs=() status=0 runs=()
for core in ${CORES:-0}; do
    run_on_core "$core" "$@" &
    jobs+=($!)
done
for job in "${jobs[@]}"; do wait "$job" || status=$?; done
for setting in "${settings[@]}"; do runs+=("$out/$setting.csv"); done
"$bilp" bench --compare "${runs[@]}" >"$out/tables.md"
sed -n '/^Gaps are/,$p' "$out/tables.md"
echo "The runs, and tables.md with the figures by family, are in $out" >&2
exit $status
