"""The main case on a tiny grid. CI also runs this file under the sanitizers."""

import numpy as np

from harness import CASES

CASE = CASES / "naca0012_stall" / "ddes.nml"
TINY = {"grid.nodes": "41,25,6", "grid.wall_spacing": 1e-3, "output.average_from": 0}


def test_it_runs_and_resumes_on_two_ranks(burble):
    burble.run(CASE, settings={**TINY, "time.steps": 2}, ranks=2)
    result = burble.run(CASE, "--resume", settings={**TINY, "time.steps": 4}, ranks=2)
    assert result.summary["status"] == "finished"
    assert result.summary["ranks"] == 2
    assert list(result.history["step"]) == [1, 2, 3, 4]
    assert np.isfinite(result.history["cd"]).all()
    assert len(result.surface["cp"]) == 40 * 5
    density = result.arrays()["Density"]
    assert density.shape == (40, 24, 5)
    assert (density > 0).all()
