#!/usr/bin/env bash
# Runs assets/cluster/parallel.sh under the real GNU parallel. Needs `cargo build` first.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
source "$root/tests/cluster/jobs.sh"

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
PARALLEL_HOME=$work check_scheduler "$root/assets/cluster/parallel.sh"
