#!/usr/bin/env bash
# A survey, a hunt or a distance search in N shards, as a Slurm job array.
#
#     sbatch --array=1-N array.sbatch N FOLDER survey -q 4 -n 63
#     sbatch --array=1-N array.sbatch N FOLDER hunt -q 4 --length 42 --time-limit 3600
#     sbatch --array=1-N array.sbatch N FOLDER distance -q 4 -n 71 --gen f1
#     hensel merge FOLDER/part-*
#
# Slurm allows array indices only up to 1000 by default. With --tasks T, task t does the shards t, t + T, t + 2T, ...:
#
#     sbatch --array=1-1000 array.sbatch --tasks 1000 5000 FOLDER survey -q 4 -n 63
#
# A shard goes on from its file, so submit any task that ran out of time again: --array=3,7 with the same T and N.
# Set HENSEL if hensel is not on the PATH.
#SBATCH --job-name=hensel
#SBATCH --ntasks=1
#SBATCH --output=hensel-%A-%a.log
set -euo pipefail

refuse() {
    echo "$1" >&2
    echo "usage: sbatch --array=1-T array.sbatch [--tasks T] N FOLDER survey|hunt|distance FLAGS..." >&2
    exit 2
}

tasks=
if [[ ${1:-} == --tasks && $# -ge 2 ]]; then
    tasks=$2
    shift 2
fi
(($# >= 3)) || refuse "an argument is missing"
shards=$1 folder=$2 tasks=${tasks:-$1} task=${SLURM_ARRAY_TASK_ID:-}
shift 2
for number in "$shards" "$tasks" "$task"; do
    [[ $number =~ ^[1-9][0-9]*$ ]] || refuse "N, T and the array index must be numbers from 1 on, not '$number'"
done
((task <= tasks)) || refuse "the array index $task is past the last task, $tasks"
case $1 in
    survey | hunt) flag=--out ending=jsonl ;;
    distance) flag=--checkpoint ending=toml ;;
    *) refuse "only survey, hunt and distance have shards, not '$1'" ;;
esac

# Every shard needs the whole of standard input, which a command in the background would not get.
input=
for word in "$@"; do
    case $word in - | *[=@]- | */dev/stdin) input=$(cat) && break ;; esac
done

# Slurm's SIGTERM must reach hensel, which saves its place. No further shard starts then.
child= is_stopped=
trap 'is_stopped=1; kill -TERM $child 2> /dev/null || true' TERM INT

mkdir -p "$folder"
outcome=0
for ((shard = task; shard <= shards; shard += tasks)); do
    [[ -z $is_stopped ]] || exit 3
    "${HENSEL:-hensel}" "$@" --shard "$shard/$shards" --threads "${SLURM_CPUS_PER_TASK:-1}" \
        "$flag" "$folder/part-$shard.$ending" <<< "$input" &
    child=$! status=0
    wait "$child" || status=$?
    # A signal ends the first wait at once.
    if [[ -n $is_stopped ]]; then
        wait
        exit 3
    fi
    # Status 3 means that a time limit left an interval, which is no reason to leave the other shards undone.
    case $status in
        0) ;;
        3) outcome=3 ;;
        *) exit "$status" ;;
    esac
done
exit "$outcome"
