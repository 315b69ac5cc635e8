"""The solver's exit statuses, which the commands share, and the errors that carry them."""

import sys

BAD_INPUT, DIVERGED, WRITE_FAILED, STOPPED = 2, 3, 4, 75


class BurbleError(Exception):
    """Its text is for the user, and its status is the one that the solver would exit with."""

    status: int


class InputError(BurbleError):
    status = BAD_INPUT


class WriteError(BurbleError):
    status = WRITE_FAILED


class DivergedError(BurbleError):
    status = DIVERGED


class StoppedError(BurbleError):
    """The run has a checkpoint to go on from."""

    status = STOPPED


class RunWarning(UserWarning):
    """One of the warnings in a run's summary."""


def printable(text: str) -> str:
    """Without what HTML and SVG cannot hold: control characters, and bytes of no encoding."""
    return "".join(" " if letter < " " and letter not in "\n\t" else
                   "\ufffd" if "\ud800" <= letter <= "\udfff" or letter in "\ufffe\uffff" else
                   letter for letter in text)


def complain(label: str, text: object) -> None:
    print(printable(f"{label}: {text}"), file=sys.stderr)
