#!/usr/bin/env bash
#SBATCH --job-name=lcdcosim-shard
#SBATCH --nodes=1
#SBATCH --ntasks=1
# usage: sbatch --array=1-SHARDS shard.sbatch FOLDER SHARDS [OPTION...], as submit.sh does
set -euo pipefail

exec python3 -B tb/nightly/nightly.py run --build="${BUILD:-build}" \
    --output="$1/shards/$SLURM_ARRAY_TASK_ID" --shard="$SLURM_ARRAY_TASK_ID/$2" \
    --jobs="${SLURM_CPUS_PER_TASK:-1}" "${@:3}"
