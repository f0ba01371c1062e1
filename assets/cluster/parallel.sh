#!/usr/bin/env bash
# A survey, a hunt or a distance search in N shards under GNU parallel, one for each core at a time.
#
#     parallel.sh N FOLDER survey -q 4 -n 63
#     parallel.sh N FOLDER hunt -q 4 --length 42 --time-limit 3600
#     parallel.sh N FOLDER distance -q 4 -n 71 --gen f1
#     hensel merge FOLDER/part-*
#
# Run it again to go on after a stop. Set HENSEL if hensel is not on the PATH, and PARALLEL for options of GNU parallel.
set -euo pipefail

usage="usage: parallel.sh N FOLDER survey|hunt|distance FLAGS..."
shards=${1:?$usage} folder=${2:?$usage}
shift 2
case ${1:-} in
    survey | hunt) keep=(--out "$folder/part-{}.jsonl") ;;
    distance) keep=(--checkpoint "$folder/part-{}.toml") ;;
    *) echo "$usage" >&2; exit 2 ;;
esac

mkdir -p "$folder"
seq "$shards" | parallel --quote "${HENSEL:-hensel}" "$@" --shard "{}/$shards" --threads 1 "${keep[@]}"
