#!/usr/bin/env bash
# usage: test.sh [OPTION...]
# Runs the job array on a real Slurm of one node: a whole night, which must pass, and one that loses
# a shard, which must fail. The options are those of `tb/nightly/nightly.py run`.
#
# The daemons live in namespaces of their own. The only network there is a private loopback, and the
# kernel ends them all when this script ends, even by SIGKILL.
set -euo pipefail
script=$(realpath "$0")
cd "$(dirname "$script")/../.."
export BUILD=${BUILD:-build} PATH=$PATH:/usr/sbin:/sbin
folder=$(realpath "$BUILD")/slurm-test

die() {
    echo "slurm-test: $1; the logs are in $folder" >&2
    exit 1
}

enter_namespaces() {
    local unshare=(unshare --net --uts --pid --mount-proc --kill-child)
    (($(id -u) == 0)) || unshare+=(--map-current-user --keep-caps)
    "${unshare[@]}" true ||
        { echo "slurm-test: this machine does not allow \`${unshare[*]}\`" >&2 && exit 2; }
    exec 9>"$folder.lock"
    flock --nonblock 9 || { echo "slurm-test: another one is using $folder" >&2 && exit 2; }
    rm -rf "$folder"
    mkdir -p "$folder/state" "$folder/spool"
    # unshare ignores SIGTERM, so it is killed when this shell ends.
    IN_SLURM_TEST=1 setpriv --pdeathsig KILL "${unshare[@]}" "$script" "$@" &
    wait $!
}

# await SECONDS WHAT COMMAND...
await() {
    local deadline=$((SECONDS + $1))
    until "${@:3}" 2>>"$folder/await.log"; do
        ((SECONDS < deadline)) || die "$2 did not come about in $1 s"
        sleep 0.5
    done
}

node_is_idle() { [[ $(sinfo --noheader --format=%T) == idle ]]; }
job_has_ended() { [[ $(squeue --noheader --states=all --jobs="$1" --format=%T) =~ COMPLETED|FAILED ]]; }

start_cluster() {
    ip link set lo up
    # Slurm resolves with AI_ADDRCONFIG, for which 127.0.0.1 alone does not count as having IPv4.
    ip address add 127.0.0.2/8 dev lo
    hostname localhost
    unset "${!SBATCH_@}" "${!SLURM_@}" "${!SQUEUE_@}" "${!SINFO_@}" "${!SCANCEL_@}"
    export SLURM_CONF=$folder/slurm.conf
    local text
    text=$(<scripts/slurm/slurm.conf)
    text=${text//@FOLDER@/"$folder"}
    echo "${text//@USER@/"$(id -un)"}" >"$SLURM_CONF"

    mungekey --create --keyfile="$folder/munge.key"
    munged --foreground --force --key-file="$folder/munge.key" --socket="$folder/munge.socket" \
        --pid-file="$folder/munged.pid" --seed-file="$folder/munged.seed" &>"$folder/munged.log" &
    await 60 "munged's socket" test -S "$folder/munge.socket"
    slurmctld -D &>"$folder/slurmctld.log" &
    slurmd -D -N localhost &>"$folder/slurmd.log" &
    await 60 "an idle node" node_is_idle

    local listening
    listening=$(ss --no-header --listening --tcp --udp --numeric | awk '{print $5}' | sort | xargs)
    [[ $listening == "127.0.0.1:16817 127.0.0.1:16818" ]] || die "listening on $listening"
    echo "$(sinfo --version) is listening on $listening"
}

# Sets array, merge and night.
submit() {
    local said
    said=$(scripts/slurm/submit.sh 2 --budget=10s --jobs=1 "$@")
    array=$(sed -n 's/^array: //p' <<<"$said")
    merge=$(sed -n 's/^merge: //p' <<<"$said")
    night=$(dirname "$(sed -n 's/^report: //p' <<<"$said")")
}

# expect_merge STATE TEXT
expect_merge() {
    await 3600 "the end of the merge" job_has_ended "$merge"
    cat "$night/merge.log"
    local state
    state=$(squeue --noheader --states=all --jobs="$merge" --format=%T)
    [[ $state == "$1" ]] || die "the merge of $night is $state, not $1"
    grep -qF "$2" "$night/merge.log" || die "$night/merge.log does not say '$2'"
}

if [[ -z ${IN_SLURM_TEST:-} ]]; then
    enter_namespaces "$@"
    exit
fi

start_cluster

echo "A night of two shards:"
submit "$@"
expect_merge COMPLETED "nightly passed"

echo "A night whose first shard is cancelled as it runs, and whose second never starts:"
submit "$@" --jobs=2 --budget=10m
await 120 "the first shard's start" test -d "$night/shards/1/screens"
scancel "${array}_2"
scancel "${array}_1"
expect_merge FAILED "shard 2/2 is missing"
grep -qF "shard 1/2 is partial" "$night/merge.log" || die "the cancelled shard was not reported"

scontrol shutdown
echo "slurm-test: passed"
