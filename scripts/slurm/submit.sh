#!/usr/bin/env bash
# usage: submit.sh SHARDS [OPTION...]
# Submits a night as a job array, and the job that merges it. The options are those of
# `tb/nightly/nightly.py run`. The programs must be built, in a tree that all nodes see.
set -euo pipefail
cd "$(dirname "$0")/../.."

shards=${1:-}
[[ $shards =~ ^([1-9][0-9]{0,2}|1000)$ ]] ||
    { echo "SHARDS: '$shards' is not a whole number from 1 to 1000" >&2 && exit 2; }
shift
command -v sbatch >/dev/null || { echo "sbatch is not on the PATH" >&2 && exit 2; }
export BUILD=${BUILD:-build}
minutes=$(python3 -B tb/nightly/nightly.py run "$@" --print-minutes)

cores=2
for option in "$@"; do
    [[ $option != --jobs=* ]] || cores=${option#*=}
done

# A folder of its own keeps an older night's shard from standing in for a lost one.
mkdir -p "$BUILD/nightly-slurm"
night=$(mktemp -d "$BUILD/nightly-slurm/$(date -u +%F-%H%M%S)-XXX")
chmod "$(umask -S)" "$night"

array=$(sbatch --parsable --array="1-$shards" --cpus-per-task="$cores" \
    --time="${SBATCH_TIMELIMIT:-$minutes}" --output="${night//%/%%}/shard-%a.log" \
    scripts/slurm/shard.sbatch "$night" "$shards" "$@")
array=${array%%;*}
# With afterany the merge also runs, and fails, when a shard has died.
merge=$(sbatch --parsable --dependency="afterany:$array" --output="${night//%/%%}/merge.log" \
    scripts/slurm/merge.sbatch "$night" "$shards") ||
    { echo "job array $array was submitted, but not its merge" >&2 && exit 2; }

echo "array: $array"
echo "merge: ${merge%%;*}"
echo "report: $night/index.html"
