#!/usr/bin/env bash
#SBATCH --job-name=lcdcosim-merge
#SBATCH --nodes=1
#SBATCH --ntasks=1
#SBATCH --time=30
# usage: sbatch --dependency=afterany:ARRAY merge.sbatch FOLDER SHARDS, as submit.sh does
set -euo pipefail

exec python3 -B tb/nightly/nightly.py merge --output="$1" --shard-dir="$1/shards" --count="$2"
