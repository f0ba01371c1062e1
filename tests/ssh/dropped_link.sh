#!/usr/bin/env bash
# Runs the workbench behind an OpenSSH server of its own on 127.0.0.1, kills the client in mid-search, and
# checks that the workbench ends within a second and that the next start takes the search up again.
# Needs `cargo build` first, or HENSEL=path; and Debian's openssh-server, openssh-client and tmux.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
hensel=$(realpath "${HENSEL:-$root/target/debug/hensel}")
sshd=$(PATH=$PATH:/usr/sbin:/sbin command -v sshd) || { echo "sshd is missing: install openssh-server" >&2; exit 1; }

work=$(mktemp -d)
server=
terminal() { tmux -u -f /dev/null -S "$work/tmux" "$@"; }
clean_up() {
    terminal kill-server 2>/dev/null || true
    [ -z "$server" ] || kill "$server" 2>/dev/null || true
    wait
    rm -rf "$work"
}
trap clean_up EXIT

fail() {
    echo "FAILED: $1" >&2
    terminal capture-pane -p >&2 || cat "$work/sshd.log" >&2
    exit 1
}
eventually() {
    local deadline=$((SECONDS + 30))
    until "$@"; do
        ((SECONDS < deadline)) || fail "waited in vain for: $*"
        sleep 0.01
    done
}
shows() { grep -qF -- "$1" <<<"$(terminal capture-pane -p)"; }
milliseconds() { echo $((${EPOCHREALTIME/[.,]/} / 1000)); }
# A process that nobody has reaped yet has ended all the same.
has_ended() { ! grep -qs '^State:[[:space:]]*[^Z[:space:]]' "/proc/$1/status"; }
bounds() { terminal capture-pane -p | sed -nE 's/.* ([0-9]+) ≤ d ≤ ([0-9]+) .*/\1 \2/p'; }
has_settled() { grep -qs "Server listening" "$work/sshd.log" || has_ended "$server"; }

start_server() {
    ssh-keygen -q -t ed25519 -N '' -f "$work/host"
    ssh-keygen -q -t ed25519 -N '' -f "$work/user"
    # Run as root, sshd insists on this empty folder.
    [ "$(id -u)" != 0 ] || mkdir -p /run/sshd
    cat >"$work/sshd_config" <<EOF
ListenAddress 127.0.0.1
HostKey $work/host
AuthorizedKeysFile $work/user.pub
AuthenticationMethods publickey
StrictModes no
PermitUserRC no
DisableForwarding yes
PidFile none
SetEnv HOME=$work XDG_STATE_HOME=$work/state XDG_CONFIG_HOME=$work/config LC_ALL=C.UTF-8
EOF
    # A port is free if the server can bind it.
    for _ in {1..20}; do
        port=$((20000 + RANDOM % 10000))
        rm -f "$work/sshd.log"
        "$sshd" -D -f "$work/sshd_config" -p "$port" -E "$work/sshd.log" &
        server=$!
        eventually has_settled
        if ! has_ended "$server"; then
            echo "[127.0.0.1]:$port $(cat "$work/host.pub")" >"$work/known_hosts"
            return
        fi
        server=
    done
    fail "the server did not start"
}

# Opens the workbench with these arguments in a new window, and sets the ids of both ends.
connect() {
    terminal new-window ssh -tt -F /dev/null -p "$port" -i "$work/user" -o IdentitiesOnly=yes -o IdentityAgent=none \
        -o BatchMode=yes -o UserKnownHostsFile="$work/known_hosts" 127.0.0.1 \
        "cd '$work' && echo \$\$ >pid && exec '$hensel' $1"
    eventually shows Lattice
    client=$(terminal display-message -p '#{pane_pid}')
    remote=$(cat "$work/pid")
}

start_server
terminal new-session -d -x 80 -y 24 cat

# Half rate at length 127: no search ends.
connect "-q 4 -n 127 --gen 'f1 f2 f4 f7 f8 f11 f13 f14 f17'"
terminal send-keys d
eventually shows searching
sleep 5
read -r lower upper <<<"$(bounds)"
shows searching || fail "the search ended by itself"

touch "$work/dropped"
dropped=$(milliseconds)
kill -KILL "$client"
eventually has_ended "$remote"
took=$(($(milliseconds) - dropped))
((took < 1000)) || fail "the workbench outlived its link by $took ms"
[ -n "$(find "$work/state" -name '*.toml' -newer "$work/dropped")" ] || fail "nothing was saved at the hangup"
echo "the link dropped at $lower <= d <= $upper, and the workbench ended $took ms later"

connect ""
eventually shows Recover
terminal send-keys y
eventually shows "d goes on"
read -r kept_lower kept_upper <<<"$(bounds)"
((kept_lower >= lower && kept_upper <= upper)) || fail "the bounds were lost"

# The screen keeps the better of old and new bounds, so resuming shows in the checkpoint's count of trials.
terminal send-keys s
eventually shows "Save as"
terminal send-keys before Enter
eventually shows "Saved before.toml"
terminal send-keys d
eventually shows words/s
terminal send-keys d
eventually shows "open; d goes on"
terminal send-keys S
eventually shows "Save as"
terminal send-keys after Enter
eventually shows "Saved after.toml"
trials() { sed -nE 's/^checkpoint.* history = "[^"]* ([0-9]+)".*/\1/p' "$work/$1.toml"; }
before=$(trials before)
after=$(trials after)
((${before:?no checkpoint was kept} > 0 && ${after:?no checkpoint was saved} >= before)) || fail "the search started over"
terminal send-keys q
eventually has_ended "$remote"
echo "the next start offered $kept_lower <= d <= $kept_upper back, and the search went on from trial $before to $after"
