#!/bin/bash
# Runs a case under PBS, for as many jobs as it takes:
#
#     BURBLE_CASE=CASE.nml qsub -l select=2:ncpus=64:mpiprocs=64 -l walltime=4:00:00 pbs.sh
#
# Copy this file to add your site's account, queue and modules, or options on its last line.
#PBS -N burble
#PBS -l walltime=4:00:00
#PBS -j oe
#PBS -V

# PBS starts a job in the home directory, and with a PATH of its own.
cd -- "$PBS_O_WORKDIR" || exit
export BURBLE_SCRIPT=$0 PATH=$PBS_O_PATH

# module load burble
# export BURBLE_LAUNCHER=mpiexec

# With exec, the scheduler's signals to this script reach burble-job.
exec burble-job "${BURBLE_CASE:?name the case file in BURBLE_CASE}"
