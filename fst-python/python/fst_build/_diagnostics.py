"""Errors and warnings."""

import warnings
from dataclasses import dataclass
from typing import Literal

# A warning is shown at the line that called the package: past the function that warns, and the public one.
CALLER = 3


@dataclass(frozen=True)
class Place:
    """A stretch of a source file. Lines and columns count from 1."""

    file: str
    line: int
    column: int
    end_line: int
    end_column: int
    label: str


@dataclass(frozen=True)
class Diagnostic:
    """One thing that is wrong with a grammar. `text` is all of it, as `fstc` prints it."""

    code: str
    severity: Literal["error", "warning"]
    message: str
    places: list[Place]
    notes: list[str]
    help: str | None
    text: str

    def __str__(self) -> str:
        return self.text


class GrammarError(Exception):
    """A grammar that can't be compiled, loaded or saved."""

    def __init__(self, text: str, diagnostics: list[Diagnostic]) -> None:
        super().__init__(text, diagnostics)
        self.diagnostics = diagnostics

    @property
    def places(self) -> list[Place]:
        """The places of all its errors."""
        errors = [each for each in self.diagnostics if each.severity == "error"]
        return [place for error in errors for place in error.places]

    def __str__(self) -> str:
        return str(self.args[0])


class GrammarWarning(UserWarning):
    """Something that is probably a mistake in a grammar."""

    def __init__(self, diagnostic: Diagnostic) -> None:
        super().__init__(diagnostic)
        self.diagnostic = diagnostic


class CutWarning(UserWarning):
    """A lookup stopped at a limit, so some of its results may be missing."""


def warn_of_each(diagnostics: list[Diagnostic]) -> None:
    for diagnostic in diagnostics:
        warnings.warn(GrammarWarning(diagnostic), stacklevel=CALLER)


def warn_of_cut(text: str) -> None:
    warnings.warn(CutWarning(f"the results for {text!r} were cut at a limit"), stacklevel=CALLER)
