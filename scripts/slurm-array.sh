#!/usr/bin/env bash
#SBATCH --job-name=ponens
#SBATCH --array=1-8
#SBATCH --output=ponens-%A-%a.log
#
# usage: sbatch [--array=1-N] [--cpus-per-task=J] scripts/slurm-array.sh SET OUT [BATCH FLAGS]
#
# Each task runs one shard of SET into OUT/shard-I, and `ponens report OUT` merges them. Submitting the same
# again resumes. To submit only some tasks of an array again, set SHARDS to N. $PONENS names the binary.
set -euo pipefail

if (($# < 2)) || [[ -z ${SLURM_ARRAY_TASK_ID:-} ]]; then
  echo "usage: sbatch [--array=1-N] scripts/slurm-array.sh SET OUT [BATCH FLAGS]" >&2
  exit 2
fi
exec "${PONENS:-ponens}" batch "$1" --out "$2/shard-$SLURM_ARRAY_TASK_ID" --jobs "${SLURM_CPUS_PER_TASK:-1}" \
  --shard "$SLURM_ARRAY_TASK_ID/${SHARDS:-$SLURM_ARRAY_TASK_COUNT}" "${@:3}"
