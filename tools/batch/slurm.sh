#!/bin/bash
# Runs a case under Slurm, for as many jobs as it takes:
#
#     sbatch --ntasks 128 --time 4:00:00 slurm.sh CASE.nml [--output DIR] [--set group.key=value]
#
# Copy this file to add your site's account, partition and modules.
#SBATCH --job-name=burble
#SBATCH --time=4:00:00
#SBATCH --requeue
#SBATCH --open-mode=append

# module load burble
# export BURBLE_LAUNCHER=srun

# With exec, the scheduler's signals to this script reach burble-job.
exec burble-job "$@"
