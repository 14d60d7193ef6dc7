#!/usr/bin/env bash
#SBATCH --job-name=ks07xx-build
#SBATCH --cpus-per-task=1
#SBATCH --mem=1G
#SBATCH --time=00:20:00
#
# Builds the models that the shards will load. ci/slurm/submit starts it.
# Arguments: the ks07xx binary, and the folder of RTL.
set -euo pipefail
exec "$1" build --rtl-dir "$2" --jobs "${SLURM_CPUS_PER_TASK:-1}"
