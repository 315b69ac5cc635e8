"""Regression values: our own earlier results, held tightly so that no change goes unseen.

They say that the code has not changed its answer, not that the answer is right. They are kept in
regression_values.json, and tools/dev/record-regression-values records them again.
"""

import json
import re
from dataclasses import dataclass
from pathlib import Path

import pytest

FILE = Path(__file__).with_suffix(".json")
ADVICE = "If the change is meant, run tools/dev/record-regression-values."
NOISE = 0.1  # a move of less than this share of its bound is neither recorded nor listed


def stored():
    """As {test: {name: value}}."""
    return json.loads(FILE.read_text())


def name_of(item):
    return f"{item.path.name}::{item.name}"


@dataclass
class Move:
    name: str
    old: float  # None if there was none
    new: float
    bound: float

    def exceeds(self, share=1):
        return self.old is None or not abs(self.new - self.old) <= share * self.bound

    def __str__(self):
        if self.old is None:
            return f"{self.name}: new, {self.new:.8g}"
        share = f"{100 * (self.new - self.old) / abs(self.old):+.3g} %, " if self.old else ""
        return (f"{self.name}: {self.old:.8g} -> {self.new:.8g} ({share}"
                f"{abs(self.new - self.old) / self.bound:.2g} times its bound)")


def last_digit(figure):
    return 10.0 ** -len(figure.partition(".")[2])


class RegressionValues:
    """Those of one test. What it finds is kept only while recording, and only if it passes."""

    def __init__(self, test, recording):
        self.test, self.recording = test, recording
        self.moves, self.values, self.edits = [], {}, []

    def hold(self, rel, floor=0, **values):
        """Each value may differ from the stored one by the share `rel`, or by `floor`."""
        old = stored().get(self.test, {})
        moves = [Move(name, old.get(name), float(value), max(rel * abs(value), floor))
                 for name, value in values.items()]
        for move in moves:
            self.values[move.name] = float(f"{move.new:.9g}") if move.exceeds(NOISE) else move.old
        self._judge(moves)

    def hold_printed(self, page, pattern, values, bounds):
        """Holds the figures of a page of the manual, which are the groups of `pattern`.

        Each may be off by its bound and its own rounding. One whose bound is None is only recorded.
        """
        (found,) = re.finditer(pattern, page.read_text(), re.MULTILINE)
        assert len(found.groups()) == len(values) == len(bounds)
        self._judge([Move(f"{page.name}, '{figure}'", float(figure), float(value),
                          bound + last_digit(figure) / 2)
                     for figure, value, bound in zip(found.groups(), values, bounds)
                     if bound is not None])
        self.edits.append((page, pattern, values))

    def _judge(self, moves):
        self.moves += moves
        beyond = [str(move) for move in moves if move.exceeds()]
        if beyond and not self.recording:
            pytest.fail("\n".join(["Regression values have moved:", *beyond, ADVICE]))


def reprint(page, pattern, values):
    """Writes the values over the pattern's groups, with the same decimals."""
    text = page.read_text()
    found = re.search(pattern, text, re.MULTILINE)
    for group in range(len(values), 0, -1):
        figure = f"{values[group - 1]:.{len(found[group].partition('.')[2])}f}"
        text = text[:found.start(group)] + figure + text[found.end(group):]
    page.write_text(text)


class Recorder:
    """A plug-in of pytest that runs only the tests with regression values, and records them."""

    def __init__(self):
        self.passed, self.known, self.files = [], set(), set()

    @pytest.hookimpl(tryfirst=True)
    def pytest_collection_modifyitems(self, items):
        self.files = {item.path.name for item in items}
        items[:] = [item for item in items if "regression_values" in item.fixturenames]
        self.known = {name_of(item) for item in items}

    @pytest.hookimpl(hookwrapper=True)
    def pytest_runtest_call(self, item):
        if (yield).excinfo is None:
            self.passed.append(item.funcargs["regression_values"])

    def _is_gone(self, test):
        file = test.partition("::")[0]
        return test not in self.known and (file in self.files or not FILE.with_name(file).exists())

    def pytest_sessionfinish(self):
        values = {test: held for test, held in stored().items() if not self._is_gone(test)}
        for held in self.passed:
            if held.values:
                values[held.test] = held.values
            for edit in held.edits:
                reprint(*edit)
        FILE.write_text(json.dumps(values, indent=1, sort_keys=True, allow_nan=False) + "\n")

    def pytest_terminal_summary(self, terminalreporter):
        terminalreporter.section("regression values that moved")
        for held in self.passed:
            share = 1 if held.edits else NOISE  # a printed figure's bound holds its rounding
            moved = [f"    {move}" for move in held.moves if move.exceeds(share)]
            if moved:
                terminalreporter.write_line("\n".join([held.test, *moved]))
