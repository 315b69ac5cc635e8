"""The batch scripts, with the real solver and stand-ins for the schedulers."""

import os
import signal
from contextlib import closing

import pytest

from harness import CASES, ROOT, read_csv

SLURM, PBS = (ROOT / "tools" / "batch" / name for name in ("slurm.sh", "pbs.sh"))
NAME = "my 'wing', `v2`"
CASE = """&flow mach = 0.3, reynolds = 100, alpha = 10 /
&grid naca = '0012', nodes = 33, 17 /
&time dt = 0.05, steps = 3 /
"""
# A job with no time to spare takes one step.
ONE_STEP = ["--set", "time.wall_minutes=1e-9"]
QSTAT = """Job Id: 7.server
    Job_Name = wing study
    resources_used.walltime = 00:00:20
    Account_Name = aero
    Resource_List.nodes = 2:ppn=64
    Resource_List.place = scatter
    Resource_List.select = 2:ncpus=64:mpi
\tprocs=64
    Resource_List.walltime = 48:00:00
"""


@pytest.fixture
def cluster(shell):
    (shell.directory / f"{NAME}.nml").write_text(CASE)
    shell.stand_in("mpirun", 'exec "$@"')
    shell.stand_in("squeue", 'echo "${LEFT:-4:00:00}"')
    shell.stand_in("qstat", f"printf %s '{QSTAT}'")
    for name in ("scontrol", "sbatch", "sleep"):
        shell.stand_in(name)
    shell.stand_in("qsub", 'env | grep -E "^(BURBLE_(CASE|TASK)|PBS_ARRAY_INDEX)=" > exported')
    return shell


def slurm_job(cluster, *options, **how):
    return cluster.run(SLURM, f"{NAME}.nml", *options, SLURM_JOB_ID=7, **how)


def pbs_job(cluster, submitted_from, **how):
    return cluster.run(PBS, cwd="/", PBS_JOBID="7.server", PBS_O_WORKDIR=submitted_from,
                       PBS_O_PATH=cluster.environment["PATH"], PBS_O_QUEUE="long", **how)


def exported(directory):
    return dict(line.split("=", 1) for line in (directory / "exported").read_text().splitlines())


def wall_seconds(cluster):
    setting = next(word for word in cluster.calls("mpirun")[-1] if "wall_minutes" in word)
    return 60 * float(setting.split("=")[1])


def test_a_chain_of_slurm_jobs_equals_one_run(cluster, burble):
    for status in (75, 75, 0):
        slurm_job(cluster, *ONE_STEP, status=status)
    assert cluster.calls("scontrol") == [["requeue", "7"]] * 2
    unbroken = burble.run(CASE).directory / "history.csv"
    assert (cluster.directory / f"{NAME}.out" / "history.csv").read_text() == unbroken.read_text()


@pytest.mark.parametrize("study", ["naca0012_stall", "rounded_square", "tandem_cylinders",
                                   "cylinder"])
def test_a_study_s_job_runs_a_case_of_its_folder(cluster, study):
    cluster.stand_in("mpirun")
    cluster.run(CASES / study / "job.sh", SLURM_JOB_ID=7)
    assert (CASES / study / cluster.calls("mpirun")[0][-1]).is_file()
    cluster.run(CASES / study / "job.sh", f"{NAME}.nml", *ONE_STEP, SLURM_JOB_ID=7)
    assert cluster.calls("mpirun")[1][-3:] == [f"{NAME}.nml", *ONE_STEP]


@pytest.mark.parametrize("left, margin, seconds", [
    ("1:00", "", 48), ("09:08", "", 439), ("4:00:00", "", 14280), ("2-00:00:09", "", 172689),
    ("10:00", "090", 510)])
def test_the_run_ends_before_the_job(cluster, left, margin, seconds):
    slurm_job(cluster, LEFT=left, BURBLE_MARGIN=margin)
    assert wall_seconds(cluster) == pytest.approx(seconds, abs=0.1)


def test_a_job_without_a_limit_says_so(cluster):
    assert "no time limit" in slurm_job(cluster, LEFT="UNLIMITED").stderr
    assert not any("wall_minutes" in word for word in cluster.calls("mpirun")[0])


@pytest.mark.parametrize("status", [1, 2, 3, 4, 137])
def test_a_failure_ends_the_chain(cluster, status):
    cluster.stand_in("mpirun", f"exit {status}")
    assert f"failed with status {status}" in slurm_job(cluster, status=status).stderr
    assert cluster.calls("scontrol") == []


@pytest.mark.parametrize("options, directory", [
    ([], f"{NAME}.out"), (["--output", "-a b"], "-a b"), (["--output=c/d/"], "c/d")])
def test_a_stop_file_ends_the_chain(cluster, options, directory):
    slurm_job(cluster, *options, *ONE_STEP, status=75)
    (cluster.directory / directory / "STOP").touch()
    assert "told to stop" in slurm_job(cluster, *options, status=75).stderr
    assert len(cluster.calls("scontrol")) == 1


def test_a_cancelled_job_lets_the_run_save_itself_and_ends_the_chain(cluster):
    run = cluster.directory / "long"
    with closing(cluster.start(SLURM, f"{NAME}.nml", "--output=long", "--set", "time.steps=1e9",
                               SLURM_JOB_ID=7)) as job:
        job.wait_until((run / "history.csv").exists)
        os.killpg(job.process.pid, signal.SIGTERM)
        job.wait(75)
    assert (run / "checkpoint.cgns").exists() and cluster.calls("scontrol") == []


@pytest.mark.parametrize("name, requeues", [
    ("SIGUSR1", 1), ("SIGUSR2", 1), ("SIGXCPU", 1), ("SIGTERM", 0), ("SIGINT", 0), ("SIGHUP", 0)])
def test_a_signal_to_the_script_alone_stops_the_run(cluster, name, requeues):
    run = cluster.directory / "long"
    with closing(cluster.start("env", "--default-signal", SLURM, f"{NAME}.nml", "--output=long",
                               "--set", "time.steps=1e9", SLURM_JOB_ID=7)) as job:
        job.wait_until((run / "history.csv").exists)
        job.send(getattr(signal, name))
        assert f"stopped by {name}" in job.wait(75).stdout
    assert (run / "checkpoint.cgns").exists() and not (run / "STOP").exists()
    assert len(cluster.calls("scontrol")) == requeues


@pytest.mark.parametrize("program, body", [("squeue", "echo 4:00:00"), ("mpirun", 'exec "$@"')])
def test_a_signal_before_the_run_has_started_is_kept(cluster, program, body):
    """It goes to every process of the job, as qsig sends it."""
    cluster.stand_in(program, f'[ -e sent ] || {{ touch sent; kill -s USR1 0; }}; {body}')
    assert "stopped by SIGUSR1" in slurm_job(cluster, "--set", "time.steps=1e9", status=75).stdout
    assert cluster.calls("scontrol") == [["requeue", "7"]]


def test_a_signal_that_a_killed_job_left_is_forgotten(cluster):
    (cluster.directory / "long").mkdir()
    (cluster.directory / "long" / "STOP").write_text("SIGTERM\n")
    slurm_job(cluster, "--output=long")


@pytest.mark.parametrize("solver, requeues", [('"$@" --set time.wall_minutes=1e-9', 1), ("", 0)])
def test_a_job_that_overruns_goes_on_if_it_got_further(cluster, solver, requeues):
    cluster.stand_in("mpirun", f"{solver}\nkill 0")
    assert "the time limit came" in slurm_job(cluster, LEFT="0:01", status=143).stderr
    assert len(cluster.calls("scontrol")) == requeues


@pytest.mark.parametrize("variable", ["SQUEUE_PARTITION", "SQUEUE_ACCOUNT", "SQUEUE_STATES",
                                      "SCONTROL_SIBLING", "SLURM_CLUSTERS"])
def test_the_user_s_defaults_do_not_hide_the_job(cluster, variable):
    cluster.stand_in("squeue", f'[ -n "${variable}" ] || echo 10:00')
    cluster.stand_in("scontrol", f'[ -z "${variable}" ]')
    cluster.stand_in("mpirun", f'[ -n "${variable}" ] && exit 75')
    assert "error" not in slurm_job(cluster, status=75, **{variable: "other"}).stderr
    assert wall_seconds(cluster) == pytest.approx(480, abs=0.1)


def test_without_squeue_the_job_s_end_time_serves(cluster):
    cluster.stand_in("squeue", "exit 1")
    cluster.stand_in("date", "echo 1000")
    slurm_job(cluster, SLURM_JOB_END_TIME=1600)
    assert wall_seconds(cluster) == pytest.approx(480, abs=0.1)


def test_a_refused_requeue_is_reported(cluster):
    cluster.stand_in("scontrol", "exit 1")
    assert "submit the same job again" in slurm_job(cluster, *ONE_STEP, status=75).stderr


@pytest.mark.parametrize("arguments, variables, message", [
    (["a.nml", "--overwrite"], {"SLURM_JOB_ID": 7}, "--overwrite"),
    (["--set", "flow.alpha=1"], {"SLURM_JOB_ID": 7}, "no case file"),
    (["."], {"SLURM_JOB_ID": 7}, "neither a case file"),
    (["a.nml"], {"SLURM_JOB_ID": 7, "BURBLE_MARGIN": "1m"}, "whole number"),
    (["a.nml"], {"SLURM_JOB_ID": 7, "BURBLE_MARGIN": 20000}, "only 14400 s left"),
    (["a.nml"], {"PBS_JOBID": 7}, "BURBLE_SCRIPT"),
    (["a.nml"], {}, "not a Slurm or PBS job")])
def test_a_bad_job_is_refused(cluster, arguments, variables, message):
    assert message in cluster.run("burble-job", *arguments, status=2, **variables).stderr
    assert cluster.calls("mpirun") == []


def test_a_pbs_job_submits_its_like(cluster):
    cluster.stand_in("mpirun", 'exec "$@" --set time.wall_minutes=1e-9')
    for status in (75, 75, 0):
        pbs_job(cluster, cluster.directory, BURBLE_CASE=f"{NAME}.nml", status=status)
    assert wall_seconds(cluster) == pytest.approx(48 * 3600 - 20 - 120, abs=0.1)
    assert cluster.calls("qsub") == [[
        "-V", "-l", "walltime=48:00:00", "-l", "select=2:ncpus=64:mpiprocs=64",
        "-l", "place=scatter", "-A", "aero", "-N", "wing study", "-q", "long", str(PBS)]] * 2
    assert exported(cluster.directory)["BURBLE_CASE"] == f"{NAME}.nml"


# What qstat shows follows set_select_and_place in OpenPBS's server. Its req_quejob rejects select
# or place beside nodes, or beside a resource that belongs in a chunk.
@pytest.mark.parametrize("directive, shown, again", [
    ("-l nodes=2:ppn=4", "nodes=3:ppn=4 ncpus=12 select=3:ncpus=4:mpiprocs=4 place=scatter",
     "nodes=3:ppn=4"),
    ("-j oe -lwalltime=1:00:00,mem=8gb",
     "nodes=2 ncpus=2 mem=8gb select=2:ncpus=1:mem=4gb place=scatter", "nodes=2 mem=8gb"),
    ("-l ncpus=4", "ncpus=8 mem=2gb select=1:ncpus=8:mem=2gb place=pack", "mem=2gb ncpus=8"),
    ("-l ngpus=1", "ncpus=1 ngpus=1 select=1:ncpus=1:ngpus=1 place=pack", "ncpus=1 ngpus=1"),
    ("-l select=1:ncpus=4:mem=2gb", "ncpus=8 mem=4gb select=2:ncpus=4:mem=2gb place=free",
     "select=2:ncpus=4:mem=2gb place=free"),
    ("-l nodes=2", "nodes=2:ppn=4 pmem=1gb", "nodes=2:ppn=4 pmem=1gb")])
def test_a_pbs_job_keeps_to_its_script_s_form_of_request(cluster, directive, shown, again):
    script = cluster.directory / "own.sh"
    script.write_text(PBS.read_text().replace("#PBS -V", f"#PBS {directive}"))
    cluster.stand_in("qstat", "\n".join(f"echo '    Resource_List.{item.replace('=', ' = ', 1)}'"
                                        for item in ["walltime=1:00:00", *shown.split()]))
    cluster.stand_in("mpirun", "exit 75")
    cluster.run("bash", script, PBS_JOBID=7, PBS_O_WORKDIR=cluster.directory, BURBLE_CASE="a.nml",
                PBS_O_PATH=cluster.environment["PATH"], status=75)
    ((_, *options, _),) = cluster.calls("qsub")
    assert options[1::2] == ["walltime=1:00:00", *again.split()]


def submit_sweep(cluster, scheduler, angles, *options):
    cluster.run("burble-sweep", f"{NAME}.nml", "--alpha", angles, "--submit", scheduler, *options)
    return cluster.directory / f"{NAME}.sweep"


def test_each_task_of_a_slurm_array_requeues_only_itself(cluster):
    sweep = submit_sweep(cluster, "slurm", "-5,5", *ONE_STEP, "--", "-n", "64")
    ((*options, script, tasks),) = cluster.calls("sbatch")
    assert options == ["--array=0-1", "-n", "64"]
    submit_sweep(cluster, "slurm", "20")  # must not change what the waiting tasks do
    for task, status in [(1, 75), (0, 75), (1, 75), (1, 0)]:
        cluster.run(script, tasks, cwd=sweep, status=status, SLURM_JOB_ID=8 - task,
                    SLURM_ARRAY_JOB_ID=7, SLURM_ARRAY_TASK_ID=task)
    assert [job for _, job in cluster.calls("scontrol")] == ["7_1", "7_0", "7_1"]
    cluster.run("burble-sweep", "--collect", sweep)
    polar = read_csv(sweep / "polar.csv")
    assert list(polar["alpha"]) == [-5, 5, 20]
    assert polar["status"] == ["stopped", "finished", "pending"]
    assert float(polar["cl"][0]) < 0 < float(polar["cl"][1])


def test_a_task_of_a_pbs_array_goes_on_as_a_single_job(cluster):
    sweep = submit_sweep(cluster, "pbs", "-5,5", *ONE_STEP)
    assert cluster.calls("qsub") == [["-V", "-r", "y", "-J", "0-1", str(PBS)]]
    pbs_job(cluster, sweep, status=75, PBS_ARRAY_INDEX=1, **exported(sweep))
    assert "-J" not in cluster.calls("qsub")[1] and "PBS_ARRAY_INDEX" not in exported(sweep)
    pbs_job(cluster, sweep, status=75, **exported(sweep))
    assert list(read_csv(sweep / "alpha_5" / "history.csv")["step"]) == [1, 2]
    assert not any((sweep / "alpha_-5").iterdir())


@pytest.mark.parametrize("scheduler, angles, array", [
    ("torque", "1:3:1", ["-t", "0-2"]), ("pbs", "1", [])])
def test_the_array_suits_the_scheduler(cluster, scheduler, angles, array):
    submit_sweep(cluster, scheduler, angles)
    assert cluster.calls("qsub")[0][3:-1] == array
