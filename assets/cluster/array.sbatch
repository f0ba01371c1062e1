#!/usr/bin/env bash
# One shard of a survey or a distance search, as a task of a Slurm job array.
#
#     sbatch --array=1-N array.sbatch N FOLDER survey -q 4 -n 63
#     sbatch --array=1-N array.sbatch N FOLDER distance -q 4 -n 71 --gen f1
#     hensel merge FOLDER/part-*
#
# A task goes on from its file, so submit any that ran out of time again: --array=3,7 with the same N.
# Set HENSEL if hensel is not on the PATH.
#SBATCH --job-name=hensel
#SBATCH --ntasks=1
#SBATCH --output=hensel-%A-%a.log
set -euo pipefail

usage="usage: sbatch --array=1-N array.sbatch N FOLDER survey|distance FLAGS..."
shards=${1:?$usage} folder=${2:?$usage} task=${SLURM_ARRAY_TASK_ID:?$usage}
shift 2
case ${1:-} in
    survey) keep=(--out "$folder/part-$task.jsonl") ;;
    distance) keep=(--checkpoint "$folder/part-$task.toml") ;;
    *) echo "$usage" >&2; exit 2 ;;
esac

mkdir -p "$folder"
# With exec, Slurm's SIGTERM reaches hensel, which saves its place.
exec "${HENSEL:-hensel}" "$@" --shard "$task/$shards" --threads "${SLURM_CPUS_PER_TASK:-1}" "${keep[@]}"
