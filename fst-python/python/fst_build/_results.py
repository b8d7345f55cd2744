"""What scanning, suggesting and listing give."""

from collections.abc import Iterable
from typing import Any, Literal, NamedTuple, Protocol, TypeVar

from ._native import Reading

Item = TypeVar("Item")


class Token(NamedTuple):
    """A word, or what lies between words. It is `text[start:end]` of the scanned text."""

    text: str
    kind: Literal["known", "unknown", "between"]
    start: int
    end: int
    readings: list[Reading]

    def as_dict(self) -> dict[str, Any]:
        return self._asdict() | {"readings": records(self.readings)}


class Tagged(NamedTuple):
    """A word or a mark with its one answer. It is `text[start:end]` of the tagged text."""

    text: str
    start: int
    end: int
    lemma: str
    pos: str | None
    features: dict[str, str]
    reading: str | None
    is_guessed: bool
    starts_sentence: bool
    form: str
    """The word itself. It is `text`, except that the words of a contraction share that: `del` has `de` and `el`."""
    is_cut: bool
    """Whether tagging stopped at a limit here: on the word's readings, or on the length of its sentence."""

    def as_dict(self) -> dict[str, Any]:
        return self._asdict()


class Segment(NamedTuple):
    """What one entry of the lexicon became. It is `word[start:end]`, and `word.encode()[byte_start:byte_end]`."""

    text: str
    start: int
    end: int
    analysis: str
    byte_start: int
    byte_end: int


class Segmentation(NamedTuple):
    """One analysis of a word, with its segments. It prints as `kadu-i-ssa`."""

    analysis: str
    weight: float
    segments: list[Segment]

    def __str__(self) -> str:
        return "-".join(segment.text for segment in self.segments)

    def as_dict(self) -> dict[str, Any]:
        return self._asdict() | {"segments": [segment._asdict() for segment in self.segments]}


class SubReading(NamedTuple):
    """One word of a cohort's reading."""

    text: str
    analysis: str
    weight: float


class Cohort(NamedTuple):
    """A token with its readings, each of one word or several. It is `text[start:end]` of the tokenised text."""

    text: str
    start: int
    end: int
    readings: list[list[SubReading]]

    def as_dict(self) -> dict[str, Any]:
        return self._asdict() | {"readings": [[word._asdict() for word in words] for words in self.readings]}


class Suggestion(str):
    """A word of the grammar. The lower its `cost`, the likelier it is what was meant."""

    cost: float

    def __new__(cls, text: str, cost: float = 0.0) -> "Suggestion":  # noqa: PYI034 (`Self` needs Python 3.11)
        suggestion = super().__new__(cls, text)
        suggestion.cost = cost
        return suggestion

    @property
    def text(self) -> str:
        return str(self)

    def as_dict(self) -> dict[str, Any]:
        return {"text": self.text, "cost": self.cost}


class Inflection(NamedTuple):
    """An analysis with one of its forms."""

    analysis: str
    form: str
    weight: float
    is_guessed: bool

    def as_dict(self) -> dict[str, Any]:
        return self._asdict()


class Guess(NamedTuple):
    """A reading of a word by analogy. `lemma` and `like` are a row for `with_words`."""

    analysis: str
    lemma: str
    like: str
    cost: float

    def as_dict(self) -> dict[str, Any]:
        return self._asdict()


class ParadigmRow(NamedTuple):
    """The features of a row, and its forms in each column."""

    label: str
    cells: list[list[str]]


class ParadigmTable(NamedTuple):
    """The forms of one word, in rows and columns by feature. It prints as aligned text."""

    lemma: str
    title: str
    columns: list[str]
    rows: list[ParadigmRow]
    is_guessed: bool
    is_cut: bool
    text: str

    def __str__(self) -> str:
        return self.text

    def as_dict(self) -> dict[str, Any]:
        return self._asdict() | {"rows": [row._asdict() for row in self.rows]}


class Listing(list[Item]):
    """A list. `is_cut` says whether the search stopped at a limit, so that there may be more."""

    def __init__(self, items: Iterable[Item], is_cut: bool) -> None:
        super().__init__(items)
        self.is_cut = is_cut


class _Result(Protocol):
    def as_dict(self) -> dict[str, Any]: ...


def records(results: Iterable[_Result]) -> list[dict[str, Any]]:
    """Readings, tokens, suggestions or inflections as plain dictionaries, for `json.dumps` and `pandas.DataFrame`."""
    return [result.as_dict() for result in results]
