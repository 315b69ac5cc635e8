"""What a run reports of its motion and its model, and how it goes on when they change."""

import h5py
import numpy as np
import pytest
from pytest import approx

from harness import CASES
from small_cases import CYLINDER, WING, assert_same_run

PITCHING = CYLINDER + "&motion pitch = 50, plunge = 0.06, duration = 1, center = 0, 0, 0 /"
CHANNEL = CASES / "channel" / "rans.nml"


def node(result, path, file="solution.cgns"):
    with h5py.File(result.directory / file, "r") as opened:
        data = opened[f"Base/{path}/ data"][()]
    return data.tobytes().decode() if data.dtype == np.int8 else data.item()


def start_from(source, file="solution.cgns"):
    return {"initial.kind": "file", "initial.file": source.directory / file, "time.steps": 0}


@pytest.fixture(scope="module")
def pitched(module_burble):
    """It ends at 10 + 30 degrees."""
    return module_burble.run(PITCHING, settings={"output.checkpoint_every": 3})


def test_forces_and_files_follow_the_stream_of_the_moment(pitched):
    history = pitched.history
    assert list(history)[25:27] == ["pitch", "plunge"]
    assert history["pitch"] == approx(50 * history["time"])
    assert history["plunge"] == approx(0.06 * history["time"])
    turn = np.exp(-1j * np.radians(10 + history["pitch"]))
    assert history["cd"] + 1j * history["cl"] == approx((history["cx"] + 1j * history["cy"]) * turn)

    stream = np.exp(1j * np.radians(40))
    surface, field = pitched.surface, pitched.arrays()
    along = surface["cf_x"] * stream.real + surface["cf_y"] * stream.imag
    assert np.array_equal(np.sign(surface["cf"]), np.sign(along))
    assert field["VelocityY"][:, -1].mean() == approx(stream.imag, abs=0.01)
    for file in "solution.cgns", "surface.cgns", "checkpoint.cgns":
        assert node(pitched, "ReferenceState/VelocityY", file) == approx(stream.imag)
        assert node(pitched, "BurbleMotion/Pitch", file) == approx(30)
    assert pitched.summary["motion"] == approx({
        "kind": "ramp", "pitch": 50, "plunge": 0.06, "start_time": 0, "duration": 1,
        "last_pitch": 30, "last_plunge": 0.036})


@pytest.mark.parametrize("file", ["solution.cgns", "checkpoint.cgns"])
def test_a_moving_solution_starts_only_a_run_at_its_angle(burble, pitched, file):
    settings = start_from(pitched, file)
    assert "alpha to 40, but" in burble.run(CYLINDER, settings=settings, status=2).stderr
    started = burble.run(CYLINDER, settings={**settings, "flow.alpha": 40})
    assert np.array_equal(started.arrays()["VelocityY"], pitched.arrays()["VelocityY"])


def test_a_motion_may_change_on_resuming_unless_the_pitch_jumps(burble, pitched):
    burble.run(PITCHING, settings={"time.steps": 3})
    jump = burble.run(PITCHING, "--resume", settings={"motion.pitch": 20}, status=2)
    assert "would jump from 25 to 16" in jump.stderr
    assert_same_run(pitched, burble.run(PITCHING, "--resume"))
    held = burble.run(CYLINDER, "--resume", settings={"flow.alpha": 40, "time.steps": 7})
    assert held.history["pitch"][-2:] == approx([30, 0])

    burble.run(CYLINDER, name="late", settings={"time.steps": 2})
    late = burble.run(PITCHING, "--resume", name="late",
                      settings={"time.steps": 3, "motion.start_time": 0.2})
    assert late.history["pitch"] == approx([np.nan, np.nan, 5], nan_ok=True)


def test_the_scheme_and_the_models_options_may_change_on_resuming(burble):
    burble.run(WING, settings={"turbulence.hybrid": "none", "time.steps": 2})
    changed = burble.run(WING, "--resume", settings={
        "time.steps": 3, "turbulence.hybrid": "iddes", "scheme.adaptive": ".true."})
    assert "scheme.adaptive" in changed.stdout and list(changed.history["step"]) == [1, 2, 3]
    for key, value in ("turbulence.model", "sst"), ("time.method", "explicit"):
        refused = burble.run(WING, "--resume", settings={key: value}, status=2)
        assert f"cannot be resumed with another {key}" in refused.stderr


def test_an_explicit_run_has_stages_and_no_residual_drop(burble):
    settings = {"time.method": "explicit", "time.dt": 0.01, "output.checkpoint_every": 2}
    whole = burble.run(CYLINDER, name="whole", settings=settings)
    assert "stages" in whole.stdout and "drop" not in whole.output
    assert whole.summary["residual_drop"] is None and whole.summary["missed_residual_drop"] == 0
    burble.run(CYLINDER, settings={**settings, "time.steps": 2})
    assert_same_run(whole, burble.run(CYLINDER, "--resume", settings=settings))


def test_each_model_starts_from_the_others_eddy_viscosity(burble):
    def run(name, model, settings):
        return burble.run(CHANNEL, "--output", name, settings={
            "turbulence.model": model, "output.fields": "eddy_viscosity",
            "flow.hold_mass_flow": ".true.", **settings})

    sa, sst = run("sa", "sa", {}), run("sst", "sst", {})
    for source, model in (sa, "sst"), (sst, "sa"):
        started = run(f"to_{model}", model, start_from(source))
        assert "eddy viscosity is kept" in started.stdout
        assert started.arrays()["ViscosityEddyRatio"] == approx(
            source.arrays()["ViscosityEddyRatio"], rel=0.1, abs=0.05)
    again = run("again", "sst", start_from(sst)).arrays()
    for name in "TurbulentEnergyKinetic", "TurbulentDissipationRate":
        assert np.array_equal(again[name], sst.arrays()[name])
    laminar = burble.run(CHANNEL, "--output", "laminar",
                         settings={"turbulence.model": "none", **start_from(sst)})
    assert "as it would without a file" in run("seeded", "sst", start_from(laminar)).stdout

    assert node(sa, "FlowEquationSet/TurbulenceModel") == "OneEquation_SpalartAllmaras"
    assert node(sst, "FlowEquationSet/TurbulenceModel") == "TwoEquation_MenterSST"
    assert node(laminar, "FlowEquationSet/GoverningEquations") == "NSLaminar"
    assert node(sa, "ReferenceState/TurbulentSANuTilde") == approx(3 / 43470)
    assert node(sst, "ReferenceState/TurbulentEnergyKinetic") == approx(9e-9 / 0.2**2)

    with h5py.File(sst.directory / "solution.cgns", "r+") as file:
        file["Base/channel/FlowSolution/TurbulentDissipationRate/ data"][3, 1] = 0
    refused = burble.run(CHANNEL, settings={"turbulence.model": "sst", **start_from(sst)}, status=2)
    assert "TurbulentDissipationRate is 0 in cell (2, 4, 1)" in refused.stderr


def test_the_models_warnings_are_logged_once_and_listed(burble):
    result = burble.run(CHANNEL, ranks=2, settings={
        "grid.nodes": "5,25", "grid.wall_spacing": 0.01, "turbulence.hybrid": "des",
        "time.method": "dual", "time.dt": 0.1, "time.steps": 210, "time.subiterations": 2,
        "output.checkpoint_every": 101})
    warnings = result.summary["warnings"]
    assert "2D grid" in warnings[0] and "above y+ = 2" in warnings[1]
    assert all(result.stderr.count(warning[:25]) == 1 for warning in warnings)
    assert f"{100 * result.summary['les_share']:.1f} % of the cells" in result.stdout


def test_a_launcher_of_another_mpi_is_noticed(burble):
    result = burble.run(CYLINDER, settings={"time.steps": 0}, env={"PMI_SIZE": "4"})
    assert "started 4 processes, but MPI sees one" in result.stderr
