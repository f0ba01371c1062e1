#!/usr/bin/env bash
# Runs the tasks of assets/cluster/array.sbatch one by one, without Slurm. Needs `cargo build` first.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
source "$root/tests/cluster/jobs.sh"
script=$root/assets/cluster/array.sbatch

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

in_two_tasks() {
    for task in 1 2; do SLURM_ARRAY_TASK_ID=$task "$script" --tasks 2 "$@"; done
}
check_scheduler in_two_tasks

echo "1 0 3" | SLURM_ARRAY_TASK_ID=1 "$script" --tasks 1 2 piped distance -q 4 --matrix - > /dev/null
grep -q '^upper = 2$' piped/part-2.toml
echo "standard input: each shard of a task reads it"

# This search is far too long to finish.
SLURM_ARRAY_TASK_ID=1 "$script" --tasks 1 2 stopped distance -q 4 -n 199 --gen f1 > /dev/null 2>&1 &
task=$!
for _ in {1..300}; do
    if grep -qs '^lower' stopped/part-1.toml; then break; fi
    sleep 0.2
done
kill -TERM "$task"
status=0
wait "$task" || status=$?
test "$status" = 3
test "$(ls stopped)" = part-1.toml
grep -q '^lower' stopped/part-1.toml
echo "SIGTERM: the shard under way is saved, and the next does not start"
