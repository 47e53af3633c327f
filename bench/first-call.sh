#!/usr/bin/env bash
# Times a whole short process: a new console program that references only the package, the tool, and the published command.
#
#   bench/first-call.sh DIR [RUNS]      DIR holds p0033, stein27 and l152lav; the table has the median of RUNS runs (9)
#
# OUT names the folder for what is built (default artifacts/first-call). With REUSE=1, an earlier build there is timed again.
set -euo pipefail
[ $# -ge 1 ] || { sed -n '2,6s/^# \?//p' "$0" >&2; exit 2; }
root=$(cd "$(dirname "$0")/.." && pwd)
folder=$(cd "$1" && pwd) runs=${2:-9} out=${OUT:-$root/artifacts/first-call}
export LC_ALL=C DOTNET_NOLOGO=1

build() (
    rm -rf "$out"/{feed,cache,tool,app,published}
    platform=$(dotnet msbuild "$root/src/Cli" -getProperty:NETCoreSdkPortableRuntimeIdentifier)
    for project in BinaryIlp Cli; do
        dotnet pack "$root/src/$project" -c Release -o "$out/feed" -v quiet -p:RunAnalyzers=false -p:PrecompileFor="$platform"
    done
    dotnet publish "$root/src/Cli" -c Release -o "$out/published" -v quiet

    # Outside the checkout, so that none of its settings reach the program.
    project=$(mktemp -d)
    trap 'rm -rf "$project"' EXIT
    cd "$project"
    export NUGET_PACKAGES=$out/cache
    echo "<configuration><packageSources><clear /><add key=\"feed\" value=\"$out/feed\" /></packageSources></configuration>" \
        >nuget.config
    dotnet new console --no-restore -n app -o . >/dev/null
    dotnet add package BinaryIlp >/dev/null
    cat >Program.cs <<'EOF'
using FileStream file = File.OpenRead(args[0]);
Console.WriteLine(BinaryIlp.ImportedModel.Read(file).Model.Solve());
EOF
    dotnet build -c Release --no-restore -o "$out/app" -v quiet
    dotnet tool install BinaryIlp.Tool --tool-path "$out/tool" --configfile nuget.config
)

# timed NAME COMMAND...: adds the microseconds from start to exit to the file NAME.
timed() {
    local name=$1 start=${EPOCHREALTIME/./}
    shift
    "$@" >"$out/printed"
    echo $((${EPOCHREALTIME/./} - start)) >>"$out/$name.times"
    grep -qE '^(Optimal|s OPTIMUM)' "$out/printed" || { echo "$* found no optimum" >&2; exit 1; }
}

median() { sort -n "$out/$1.times" | sed -n "$(((runs + 1) / 2))p"; }

mkdir -p "$out"
out=$(cd "$out" && pwd)
[ -n "${REUSE:-}" ] || build >&2
echo "| model | published command | program with the package | ratio | tool | ratio |"
echo "|---|--:|--:|--:|--:|--:|"
for name in p0033 stein27 l152lav; do
    models=("$folder/$name".*)
    rm -f "$out"/*.times
    for ((run = 0; run < runs; run++)); do
        timed published "$out/published/bilp" "${models[0]}" --quiet
        timed app "$out/app/app" "${models[0]}"
        timed tool "$out/tool/bilp" "${models[0]}" --quiet
    done
    echo "$name $(median published) $(median app) $(median tool)" |
        awk '{ printf "| %s | %.0f ms | %.0f ms | %.2f | %.0f ms | %.2f |\n", $1, $2/1e3, $3/1e3, $3/$2, $4/1e3, $4/$2 }'
done
