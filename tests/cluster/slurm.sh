#!/usr/bin/env bash
# Runs assets/cluster/array.sbatch under a real one-node Slurm that lives only as long as this script.
# Needs root, `cargo build`, and Debian's slurm-wlm, munge and iproute2.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
source "$root/tests/cluster/jobs.sh"

# In a network of its own, with nothing but loopback, the daemons can be reached by nobody else.
if [[ ${1:-} != --isolated ]]; then
    exec unshare --net "$root/tests/cluster/slurm.sh" --isolated
fi
ip link set lo up
# Slurm resolves no IPv4 address while 127.0.0.1 is the only one.
ip address add 127.0.0.2/8 dev lo

work=$(mktemp -d)
daemons=()
finish() {
    local status=$?
    if ((status != 0)); then tail -n 20 "$work"/*.log >&2; fi
    timeout 10 scancel --name=hensel 2> /dev/null || true
    for daemon in "${daemons[@]}"; do
        kill "$daemon" 2> /dev/null && wait "$daemon" || true
    done
    rm -rf "$work"
}
trap finish EXIT
cd "$work"

start() {
    "$@" > "$1.log" 2>&1 &
    daemons=($! "${daemons[@]}")
}

await() {
    for _ in {1..150}; do
        if "$@"; then return; fi
        sleep 0.2
    done
    echo "gave up waiting for: $*" >&2
    return 1
}

node_is_idle() { [[ $(sinfo --noheader --format=%T 2> /dev/null) == idle ]]; }

export SLURM_CONF=$work/slurm.conf
cat > "$SLURM_CONF" << CONF
ClusterName=hensel
SlurmctldHost=$(hostname -s)(127.0.0.1)
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket=$work/munge.socket
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
NodeName=node NodeHostname=$(hostname -s) NodeAddr=127.0.0.1 CPUs=2
PartitionName=all Nodes=node Default=YES State=UP
CONF
mkdir state spool
# munged wants a socket that every user can reach. Its key stays private.
chmod 711 "$work"
mungekey --create --keyfile="$work/munge.key"

start munged --foreground --key-file="$work/munge.key" --socket="$work/munge.socket" \
    --pid-file="$work/munged.pid" --seed-file="$work/munged.seed"
await test -S munge.socket
start slurmctld -D
start slurmd -D -N node
await node_is_idle

submit() { timeout 300 sbatch --wait --array="1-$1" "$root/assets/cluster/array.sbatch" "$@"; }
check_scheduler submit

mkdir shared && cd shared
submit_two_tasks() { timeout 300 sbatch --wait --array=1-2 "$root/assets/cluster/array.sbatch" --tasks 2 "$@"; }
check_scheduler submit_two_tasks
