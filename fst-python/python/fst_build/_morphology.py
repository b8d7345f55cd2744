"""A compiled grammar."""

import os
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from . import _native
from ._diagnostics import warn_of_each
from ._native import Reading
from ._results import (
    Cohort,
    Guess,
    Inflection,
    Listing,
    ParadigmRow,
    ParadigmTable,
    Segment,
    Segmentation,
    SubReading,
    Suggestion,
    Tagged,
    Token,
)

StrPath = str | os.PathLike[str]


class Recipe(NamedTuple):
    """How a grammar was compiled. Its paths start from `folder`."""

    folder: str
    sources: list[str]
    options: list[tuple[str, str]]
    texts: tuple[tuple[str, str], ...] = ()  # the sources that are in memory, with their names

    def grammar(self) -> _native.Grammar:
        folder = "" if self.folder == os.getcwd() else self.folder
        return _native.Grammar(folder, self.sources, list(self.texts), self.options)


class Morphology:
    """Looks words up. `compile` and `load` make one. Threads can share it, and it pickles."""

    __slots__ = ("_recipe", "_tables")

    def __init__(self, tables: _native.Tables, recipe: Recipe) -> None:
        self._tables = tables
        self._recipe = recipe

    def __repr__(self) -> str:
        return f"<Morphology of {', '.join(self._recipe.sources)}>"

    def __contains__(self, form: object) -> bool:
        return isinstance(form, str) and self.accepts(form)

    def analyze(self, form: str) -> list[Reading]:
        """The analyses of a word, best first."""
        return self._tables.analyze(form)

    def analyze_many(self, forms: Iterable[str]) -> list[list[Reading]]:
        """The analyses of each word. Other threads run meanwhile."""
        if isinstance(forms, str):
            raise TypeError("analyze_many takes several words; use analyze for one, or scan for a text")
        return self._tables.analyze_many(list(forms))

    def generate(self, analysis: str) -> list[Reading]:
        """The forms of an analysis, best first."""
        return self._tables.generate(analysis)

    def accepts(self, form: str) -> bool:
        """Whether the word has an analysis."""
        return self._tables.accepts(form)

    def segment(self, word: str) -> list[Segmentation]:
        """Each analysis of a word, with the word cut where its entries meet. It needs the option `segments`."""
        return [
            Segmentation(analysis, weight, [Segment._make(fields) for fields in segments])
            for analysis, weight, segments in self._tables.segment(word)
        ]

    def scan(self, text: str) -> list[Token]:
        """Splits running text into words with their analyses, and what lies between them."""
        return [Token._make(fields) for fields in self._tables.scan(text)]

    def tag(self, text: str) -> list[Tagged]:
        """Gives each word one lemma, part of speech and set of features."""
        tagged = []
        for word, start, end, lemma, pos, spelled, reading, guessed, first, form, cut in self._tables.tag(text):
            features = dict(pair.split("=", 1) for pair in spelled.split("|") if "=" in pair)
            tagged.append(Tagged(word, start, end, lemma, pos, features, reading, guessed, first, form, cut))
        return tagged

    def lemmatize(self, text: str) -> list[str]:
        """The lemma of each word and each mark of punctuation."""
        return [fields[3] for fields in self._tables.tag(text)]

    def suggest(self, word: str, n: int = 10, *, distance: int | None = None) -> Listing[Suggestion]:
        """The `n` likeliest words of the grammar: within `distance` edits, or else two and any likely slips."""
        found, is_cut = self._tables.suggest(word, n, distance)
        return Listing((Suggestion(text, cost) for text, cost in found), is_cut)

    def complete(self, prefix: str, n: int = 10) -> Listing[Suggestion]:
        """The `n` likeliest words that begin with `prefix`."""
        found, is_cut = self._tables.complete(prefix, n)
        return Listing((Suggestion(text, cost) for text, cost in found), is_cut)

    def tokenize(self, text: str, *, weight_classes: int | None = None) -> list[Cohort]:
        """The tokens that `hfst-tokenize` finds, by a pmatch script or an analyser."""
        return [
            Cohort(token, start, start + len(token), [[SubReading(*word) for word in words] for words in readings])
            for token, start, readings in self._tables.tokenize(text, weight_classes or 0)
        ]

    def misspellings(self, text: str) -> list[tuple[int, int]]:
        """The start and the end of each misspelt word in running text."""
        return self._tables.misspellings(text)

    def paradigm(
        self,
        lemma: str,
        *,
        keep: Iterable[str] = (),
        exclude: Iterable[str] = (),
        limit: int | None = None,
    ) -> Listing[Inflection]:
        """The lemma's analyses with their forms, shortest first, with all tags of `keep` and none of `exclude`."""
        rows, is_cut = self._tables.paradigm(lemma, self._known(keep), self._known(exclude), limit)
        return Listing(map(Inflection._make, rows), is_cut)

    def paradigm_tables(self, word: str) -> list[ParadigmTable]:
        """The forms of a lemma, a form or an analysis in rows and columns: a table for each word that it may be."""
        return [
            ParadigmTable(lemma, title, columns, list(map(ParadigmRow._make, rows)), is_guessed, is_cut, text)
            for lemma, title, columns, rows, is_guessed, is_cut, text in self._tables.paradigm_tables(word)
        ]

    def reinflect(self, word: str, features: str | Mapping[str, str]) -> Listing[Inflection]:
        """The forms of `word` that have features such as "NOUN|Case=Dat|Number=Plur", best first.

        A feature that doesn't exist raises `ValueError`.
        """
        if not isinstance(features, str):
            features = "|".join(f"{name}={value}" for name, value in features.items())
        rows, is_cut = self._tables.reinflect(word, features)
        return Listing(map(Inflection._make, rows), is_cut)

    def guess(self, word: str) -> list[Guess]:
        """The likeliest readings of a word by analogy. It raises `ValueError` without the option `guess=True`."""
        return list(map(Guess._make, self._tables.guess(word)))

    def with_words(self, words: Mapping[str, str | None] | Iterable[tuple[str, str | None] | str]) -> "Morphology":
        """A copy that also has `words`. Each is a dictionary form, alone or with a known word that it inflects like.

        A model that the grammar lacks raises `ValueError`.
        """
        if isinstance(words, str):
            raise TypeError("with_words takes several words; for a file, give `compile` the option `words`")
        rows = words.items() if isinstance(words, Mapping) else words
        pairs = ((row, None) if isinstance(row, str) else row for row in rows)
        return Morphology(self._tables.with_words([(word, like or "") for word, like in pairs]), self._recipe)

    def _known(self, tags: Iterable[str]) -> list[str]:
        listed = [tags] if isinstance(tags, str) else list(tags)
        for tag in listed:
            if tag not in self.tags:
                raise ValueError(f"the grammar has no tag {tag!r}")
        return listed

    @property
    def tags(self) -> list[str]:
        """The grammar's tags."""
        return self._tables.tags()

    def why(self, analysis: str | None = None, surface: str | None = None) -> str:
        """Explains an analysis, a word, or why the one doesn't give the other. It reads the sources again."""
        if analysis is None and surface is None:
            raise TypeError("why needs an analysis, a surface form, or both")
        return "\n".join(self._recipe.grammar().why(analysis, surface))

    def save(self, path: StrPath) -> None:
        """Writes a `.tables`, `.hfstol`, `.hfst`, `.fomabin` or `.att` file, by the extension."""
        warn_of_each(self._tables.save(os.fspath(path)))
