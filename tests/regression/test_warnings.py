"""One list of warnings serves the log and the summary."""

from small_cases import CUT_SHORT, CYLINDER, STEADY


def logged(result):
    return [line.removeprefix("warning: ") for line in result.stderr.splitlines()
            if line.startswith("warning: ")]


def test_the_summary_has_what_the_log_has(burble):
    case = STEADY + "&turbulence c_des = 0.5 /\n&boundary face = 'kmin', kind = 'wall' /"
    result = burble.run(case, settings={**CUT_SHORT, "grid.nodes": "33,17,2"}, ranks=2)
    of_case, of_grid, of_result = result.summary["warnings"]
    assert "c_des has no effect" in of_case and "span planes" in of_grid
    assert "not converged" in of_result
    assert logged(result) == result.summary["warnings"]


def test_a_resumed_run_keeps_the_warnings_that_still_hold(burble):
    case = STEADY + "&turbulence c_des = 0.5 /"
    assert len(burble.run(case, settings=CUT_SHORT).summary["warnings"]) == 2
    [warning] = burble.run(case, "--resume").summary["warnings"]
    assert "c_des has no effect" in warning


def test_a_warning_about_an_earlier_job_outlasts_it(burble):
    burble.run(CYLINDER, settings={"time.steps": 2})
    for steps in (3, 4, 5):
        settings = {"time.steps": steps, "reference.area": 2}
        result = burble.run(CYLINDER, "--resume", settings=settings)
        [warning] = result.summary["warnings"]
        assert "old &reference" in warning and logged(result) == [warning]
