"""Random fields, shell spectra and a box's energy budget, checked with numpy's transforms."""

import shutil

import numpy as np
import pytest
from pytest import approx

from harness import CASES, read_csv
from small_cases import assert_same_run, names_in

BOX = """
&flow mach = 0.1, reynolds = 200, viscosity = 'constant' /
&grid kind = 'box', nodes = 13, 13, 13 /
&initial kind = 'isotropic' /
&scheme central_order = 6, dissipation = 0 /
&time method = 'explicit', dt = 0.01, steps = 0 /
"""
PRESSURE = 1 / (1.4 * 0.1**2)


def waves_of(field, size):
    counts = field["Density"].shape
    return np.array(np.meshgrid(*(2 * np.pi * np.fft.fftfreq(count, length / count)
                                  for count, length in zip(counts, size)), indexing="ij"))


def transform(values):
    return np.fft.fftn(values) / values.size


def velocity_of(field):
    return [field["Velocity" + axis] for axis in "XYZ"[:field["Density"].ndim]]


def shell_energies(field, size=(2 * np.pi,) * 3):
    shells = np.linalg.norm(waves_of(field, size), axis=0) * max(size) / (2 * np.pi)
    energy = sum(0.5 * np.abs(transform(part)) ** 2 for part in velocity_of(field))
    return np.bincount(np.floor(shells + 0.5 + 1e-9).astype(int).ravel(), energy.ravel())


def spectra_of(result):
    return read_csv(result.directory / "spectra.csv")


@pytest.mark.parametrize("nodes, size, last", [
    ("13,13,13", (2 * np.pi,) * 3, 6), ("16,11,8", (3, 2, 1.5), 6), ("21,14", (2, 3), 6)])
def test_a_field_is_solenoidal_with_its_spectrum_and_pressure(burble, nodes, size, last):
    lowest = 2 * np.pi / max(size)
    result = burble.run(BOX, settings={
        "grid.nodes": nodes, "grid.size": ",".join(map(repr, size)),
        "initial.peak_wavenumber": 3 * lowest, "initial.kinetic_energy": 0.7})
    field = result.arrays()
    waves, velocity = waves_of(field, size), velocity_of(field)
    assert np.abs(sum(k * transform(part) for k, part in zip(waves, velocity))).max() < 1e-13

    energies = shell_energies(field, size)
    shells = np.arange(len(energies))
    shape = shells**4 * np.exp(-2 * (shells / 3) ** 2) * (shells <= last)
    assert energies == approx(0.7 * shape / shape.sum(), abs=1e-14)
    written = spectra_of(result)
    assert list(written) == ["time", "step", "wavenumber", "energy"]
    assert written["wavenumber"] == approx(lowest * shells)
    assert written["energy"] * lowest == approx(energies, abs=1e-14)

    source = sum(a * b * transform(u * v) for a, u in zip(waves, velocity)
                 for b, v in zip(waves, velocity))
    exact = np.fft.ifftn(-source / np.maximum((waves**2).sum(axis=0), 1e-9)).real * source.size
    assert field["Pressure"] - PRESSURE == approx(exact, abs=1e-11)
    assert field["Density"] ** 1.4 == approx(field["Pressure"] / PRESSURE, rel=1e-13)


@pytest.mark.parametrize("nodes, ranks", [("14,11,9", 3), ("41,4", 4)])
def test_a_seed_gives_one_field_on_any_ranks(burble, nodes, ranks):
    """The second has more ranks than slabs."""
    settings = {"grid.nodes": nodes, "initial.peak_wavenumber": 1, "turbulence.model": "sa",
                "turbulence.hybrid": "des"}
    one = burble.run(BOX, name="one", settings=settings)
    many = burble.run(BOX, name="many", settings=settings, ranks=ranks)
    other = burble.run(BOX, name="other", settings={**settings, "initial.seed": 7})
    for name in ("VelocityX", "VelocityY", "Pressure", "Density"):
        assert np.array_equal(one.arrays()[name], many.arrays()[name]), name
        assert not np.allclose(one.arrays()[name], other.arrays()[name], rtol=1e-5), name
    assert many.arrays()["TurbulentSANuTilde"] == approx(one.arrays()["TurbulentSANuTilde"])
    assert spectra_of(many)["energy"] == approx(spectra_of(one)["energy"], abs=1e-14)


def test_a_developed_field_has_its_spectrum_and_a_cascade(burble):
    settings = {"grid.nodes": "25,25,25", "flow.mach": 0.2, "initial.peak_wavenumber": 3}
    fresh = burble.run(BOX, name="fresh", settings=settings).arrays()
    field, shared = (burble.run(BOX, name=f"on_{ranks}", ranks=ranks,
                                settings={**settings, "initial.develop_time": 0.6}).arrays()
                     for ranks in (None, 2))
    assert shared["VelocityX"] == approx(field["VelocityX"], abs=1e-11)
    assert shell_energies(field) == approx(shell_energies(fresh), abs=1e-13)
    slopes = [np.fft.ifftn(1j * k * np.fft.fftn(part)).real
              for k, part in zip(waves_of(field, (2 * np.pi,) * 3), velocity_of(field))]
    assert np.abs(sum(slopes)).max() < 1e-11
    # The skewness of the velocity's derivative is 0 for random phases, and about -0.4 in a cascade.
    assert np.mean(np.power(slopes, 3)) / np.mean(np.square(slopes)) ** 1.5 < -0.2


def test_a_top_hat_is_isotropic_and_the_same_on_a_finer_grid(burble):
    settings = {"initial.spectrum": "top_hat", "initial.band": "3,5"}
    coarse = burble.run(BOX, settings=settings).arrays()
    assert shell_energies(coarse)[:8] == approx([0, 0, 0, 1 / 6, 1 / 6, 1 / 6, 0, 0], abs=1e-14)
    # About 330 independent waves, so each of these scatters by about 4 % of a variance.
    stresses = np.cov([part.ravel() for part in velocity_of(coarse)])
    assert stresses == approx(np.eye(3) / 3, abs=0.05)
    fine = burble.run(BOX, name="fine", settings={**settings, "grid.nodes": "37,37,37"}).arrays()
    assert fine["VelocityX"][1::3, 1::3, 1::3] == approx(coarse["VelocityX"], abs=1e-13)


def test_tables_are_scaled_from_their_own_units(burble, tmp_path):
    """Shell 5 is at 0.5 / cm, where Comte-Bellot and Corrsin measured 457 cm^3/s^2."""
    units = {"initial.spectrum_length": 10, "initial.spectrum_speed": 20}
    cbc = burble.run(BOX, name="cbc", settings={"initial.spectrum": "cbc", **units})
    assert shell_energies(cbc.arrays())[2:6] * 10 * 20**2 == approx([129, 322, 435, 457])
    (tmp_path / "own.csv").write_text("k;E\r\n0,2;900\r\n0,4;225\r\n", encoding="utf-16")
    own = burble.run(BOX, settings={"initial.spectrum_file": "own.csv", **units})
    assert shell_energies(own.arrays())[1:6] * 10 * 20**2 == approx([900 / 16, 900, 400, 225, 0])


@pytest.mark.parametrize("model", ["sa", "sst"])
def test_the_model_starts_in_balance_with_the_field(burble, model):
    """In balance, both act as Smagorinsky's model with a constant of about 0.2."""
    result = burble.run(CASES / "isotropic" / "cbc.nml", settings={
        "grid.nodes": "17,17,17", "time.steps": 1, "time.dt": 1e-6, "turbulence.model": model,
        "output.fields": "eddy_viscosity"})
    assert "relaxed on the frozen field in 1000" not in result.output
    strain = np.sqrt(2 * result.history["enstrophy"][0])
    constant = np.sqrt(result.arrays()["ViscosityEddy"].mean() / strain) / (2 * np.pi / 16)
    assert 0.16 < constant < 0.26
    assert result.summary["les_share"] == 1


@pytest.mark.parametrize("extra, settings, words", [
    ("", {"grid.waviness": 0.1}, "grid.waviness is 0.1"),
    ("&boundary face = 'jmin', kind = 'slip' / &boundary face = 'jmax', kind = 'slip' /", {},
     "periodic all round"),
    ("", {"initial.kind": "vortex", "grid.waviness": 0.1, "output.spectrum_times": 1},
     "output.spectrum_times needs a box of equal cells"),
    ("", {"initial.spectrum": "top_hat"}, "last shell is at 6"),
    ("", {"initial.spectrum": "top_hat", "initial.band": "2.2,2.6"}, "no energy"),
    ("", {"grid.nodes": "3,3,3"}, "too few cells"),
    ("", {"initial.spectrum_file": "absent.dat"}, "absent.dat")])
def test_what_cannot_be_done_is_refused(burble, extra, settings, words):
    for command in burble.check, burble.run:
        result = command(BOX + extra, settings=settings, status=2)
        assert words in result.stderr
        assert not (result.directory / "history.csv").exists()


def test_eddies_too_fast_for_their_pressure_are_refused(burble):
    assert "would be negative" in burble.run(BOX, settings={"flow.mach": 3}, status=2).stderr


def test_spectra_come_at_the_first_step_that_reaches_each_time(burble):
    result = burble.run(BOX, settings={"time.steps": 8, "time.dt": 0.01,
                                       "output.spectrum_times": "0,0.011,0.019,0.07,5"})
    table = spectra_of(result)
    assert list(table["step"][table["wavenumber"] == 0]) == [0, 2, 7]
    assert table["time"] == approx(0.01 * table["step"])
    assert table["energy"][table["step"] == 7].sum() == approx(
        result.history["kinetic_energy"][6], rel=2e-3)
    unasked = burble.run(BOX, name="unasked", settings={"time.steps": 3})
    assert set(spectra_of(unasked)["step"]) == {0, 3}


def test_a_resumed_run_neither_loses_nor_repeats_a_spectrum(burble):
    """A kill leaves files that have run ahead of the checkpoint."""
    settings = {"output.spectrum_times": "0,0.03,0.04,0.06", "time.steps": 6,
                "output.checkpoint_every": 3}
    whole = burble.run(BOX, name="whole", settings=settings)
    for steps in 0, 3:
        part = burble.run(BOX, "--overwrite", settings={**settings, "time.steps": steps})
        (part.directory / "summary.json").unlink()
        for name in "spectra.csv", "history.csv":
            shutil.copy(whole.directory / name, part.directory)
        assert_same_run(whole, burble.run(BOX, "--resume", settings=settings))


def test_a_file_of_the_users_named_spectra_is_left_alone(burble, tmp_path):
    (tmp_path / "case.out").mkdir()
    own = tmp_path / "case.out" / "spectra.csv"
    own.write_text("1 1\n2 1\n")
    burble.run(BOX, settings={"initial.kind": "taylor_green"})
    refused = burble.run(BOX, "--overwrite", settings={"initial.spectrum_file": own}, status=2)
    assert "would replace" in refused.stderr and own.read_text() == "1 1\n2 1\n"
    burble.run(BOX, "--overwrite")
    plain = burble.run(BOX, "--overwrite", settings={"initial.kind": "taylor_green"})
    assert "spectra.csv" not in names_in(plain.directory)


@pytest.mark.parametrize("nodes, enstrophy", [("21,21,21", 3 / 8), ("21,21", 1 / 2)])
def test_the_taylor_green_vortex_has_its_enstrophy_and_dissipation(burble, nodes, enstrophy):
    history = burble.run(BOX, settings={"initial.kind": "taylor_green", "grid.nodes": nodes,
                                        "flow.mach": 0.01, "time.steps": 1,
                                        "time.dt": 1e-4}).history
    assert list(history)[-4:] == [
        "kinetic_energy", "enstrophy", "dissipation", "dissipation_modeled"]
    assert history["enstrophy"][0] == approx(enstrophy, rel=3e-3)
    assert history["dissipation"][0] == approx(2 * enstrophy / 200, rel=3e-3)
    assert history["dissipation_modeled"][0] == 0


def test_a_smooth_field_loses_the_energy_that_its_viscosities_dissipate(burble):
    history = burble.run(BOX, settings={
        "grid.nodes": "21,21,21", "initial.peak_wavenumber": 1.5, "flow.mach": 0.03,
        "time.steps": 5, "time.dt": 0.004, "turbulence.model": "sa",
        "turbulence.hybrid": "des"}).history
    lost = history["kinetic_energy"][0] - history["kinetic_energy"][-1]
    assert lost == approx(np.trapz(history["dissipation"], history["time"]), rel=0.05)
    molecular = history["dissipation"] - history["dissipation_modeled"]
    assert molecular == approx(2 * history["enstrophy"] / 200, rel=0.05)
    assert (history["dissipation_modeled"] > molecular).all()


@pytest.mark.parametrize("order", [2, 4])
def test_so_does_a_field_of_short_waves(burble, order):
    history = burble.run(BOX, settings={
        "initial.spectrum": "top_hat", "initial.band": "4,5", "initial.kinetic_energy": 1e-4,
        "flow.reynolds": 10, "scheme.viscous_order": order, "time.steps": 10,
        "time.dt": 0.002, "flow.mach": 3}).history  # so the pressure has no time to do work
    lost = history["kinetic_energy"][0] - history["kinetic_energy"][-1]
    assert lost == approx(np.trapz(history["dissipation"], history["time"]), rel=0.01)
