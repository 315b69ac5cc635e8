"""The figures that docs/tutorial.md prints, from its own commands at their full size.

They are regression values. The DDES is chaotic, so only test_tutorial.py runs it.
"""

import json
import re
import shlex

from harness import EXECUTABLE, ROOT, read_csv

PAGE = ROOT / "docs" / "tutorial.md"
FIGURE = r"(-?\d+(?:\.\d+)?)"
# Steady runs that stop at the default drop of the residual differ by this much with their path.
STEADY = {"cl": 1e-4, "cd": 3e-6, "cm": 2e-5}
# The shedding is nearly periodic: round-off moves its statistics by far less than their interval.
SHEDDING = {"mean": 3e-3, "ci95": 2e-3, "rms": 3e-3}


def run_block(shell, words):
    """Runs the tutorial's one block of commands that holds the words."""
    blocks = re.findall(r"^```sh\n(.*?)^```", PAGE.read_text(), re.MULTILINE | re.DOTALL)
    (block,) = (block for block in blocks if words in block)
    shell.stand_in("burble", f'exec {shlex.quote(str(EXECUTABLE))} "$@"')
    shell.run("bash", "-euc", block)


def summary_of(shell, name):
    return json.loads((shell.directory / f"{name}.out" / "summary.json").read_text())


def test_attached_flow_and_its_polar(shell, regression_values):
    def hold(pattern, values, bounds):
        regression_values.hold_printed(PAGE, pattern.replace("#", FIGURE), values, bounds)

    run_block(shell, "cat > wing.nml")
    run_block(shell, "fine.out")
    assert summary_of(shell, "wing")["warnings"] == []
    last = {name: column[-1]
            for name, column in read_csv(shell.directory / "wing.out/history.csv").items()}
    hold("step # +cl # +cd # +drop #",
         [last[name] for name in ("step", "cl", "cd", "residual_drop")],
         [None, STEADY["cl"], STEADY["cd"], None])
    fine = summary_of(shell, "fine")["forces"]["cd"]["last"]
    hold(r"falls\s+by\s+#\s+%,\s+to\s+#", [100 * (1 - fine / last["cd"]), fine],
         [200 * STEADY["cd"] / fine, STEADY["cd"]])

    run_block(shell, "burble-sweep")
    polar = read_csv(shell.directory / "wing.sweep" / "polar.csv")
    assert polar["status"] == ["finished"] * 5
    for row, alpha in enumerate(polar["alpha"]):
        hold(f"^ +{alpha:g} +# +# +# +finished", [polar[name][row] for name in STEADY],
             list(STEADY.values()))


def test_deep_stall_in_two_dimensions(shell, regression_values):
    def hold(before, force):
        pattern = rf"{before} +{force} # \+- #, rms #".replace("#", FIGURE)
        statistics = summary_of(shell, "stall")["forces"][force]
        regression_values.hold_printed(PAGE, pattern, [statistics[name] for name in SHEDDING],
                                       list(SHEDDING.values()))

    run_block(shell, "cat > stall.nml")
    hold(r"intervals:\n", "cl")
    hold(r"intervals:\n.*\n", "cd")
    run_block(shell, "stall.nml --resume")
    hold(r"stall\.nml --resume.*\n```\n\n", "cd")
