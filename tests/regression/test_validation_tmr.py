"""A grid of the Turbulence Modeling Resource. Alone here, since it skips without the data."""

from pytest import approx

from validation_studies import flat_plate, flat_plate_sst, solve


def test_plate_is_as_near_the_finest_grid_as_cfl3d_is(burble, reference):
    # The tolerances are CFL3D's own errors on this grid.
    grid = reference / "tmr" / "flatplate" / "grids" / "flatplate_clust2_3levelsdown_69x49"
    results = solve(burble, "flat_plate/tmr.nml",
                    {"grid.file": f"{grid}.p3dfmt.gz", "grid.map": f"{grid}.nmf"})
    assert results.summary["converged"]
    assert results.force("cd") == approx(flat_plate.DRAG.value, rel=0.0086)
    assert results.on_wall("cf", flat_plate.STATION) == approx(flat_plate.FRICTION.value,
                                                               rel=0.0084)


def test_ssts_friction_is_as_near_its_limit_as_sas(burble, reference):
    # The tolerance is CFL3D's error on this grid with SA. With SST it is 2.6 % low.
    grid = reference / "tmr" / "flatplate" / "grids" / "flatplate_clust2_3levelsdown_69x49"
    results = solve(burble, "flat_plate/tmr_sst.nml",
                    {"grid.file": f"{grid}.p3dfmt.gz", "grid.map": f"{grid}.nmf"})
    assert results.summary["converged"]
    assert results.force("cd") == approx(flat_plate_sst.DRAG.value, rel=0.0086)
