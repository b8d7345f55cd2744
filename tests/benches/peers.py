#!/usr/bin/env python3
"""Measure streams, generation, spelling and Python beside the other tools.

usage: peers.py FSTC CORPUS [streams | generation | spelling | python | projects]...

It needs `apt-get install hfst foma lttoolbox-dev hfst-ospell`, and for `python` our wheel and
`pip install hfst hfst-optimized-lookup`. The other tools get our transducer, converted by their own programs.
Each time is the median of three runs, taken in turns. The run ends if the answers differ.
"""

import gzip
import importlib
import random
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

from races import pairs, require_same, units

ROUNDS = 3
WORDS = 300_000
TYPOS = 200
# Livvi's relaxed spelling gives each some 60 forms.
SAMPLED_ANALYSES = 30_000
ANALYSIS, SURFACE = 0, 1
Work = Callable[[], object]


def medians(works: dict[str, Work]) -> dict[str, float]:
    times: dict[str, list[float]] = {name: [] for name in works}
    for _ in range(ROUNDS):
        for name, work in works.items():
            start = time.perf_counter()
            work()
            times[name].append(time.perf_counter() - start)
    return {name: statistics.median(each) for name, each in times.items()}


def report(title: str, times: dict[str, float], ours: list[str]) -> None:
    peer = min((name for name in times if name not in ours), key=times.__getitem__)
    for name in ours:
        ratio = times[peer] / times[name]
        print(f"{title}: {name} {times[name]:.3f} s, {peer} {times[peer]:.3f} s = {ratio:.1f}x", flush=True)


def two_edits(letters: list[str]) -> str:
    """An error model in AT&T text. State N has made N edits, and each swap has a state for its middle."""
    lines = [f"{state}\t{state}\t{letter}\t{letter}\t0" for state in range(3) for letter in letters]
    middle = 3
    for state in range(2):
        for written in [*letters, "@0@"]:
            for meant in [other for other in [*letters, "@0@"] if other != written]:
                lines.append(f"{state}\t{state + 1}\t{written}\t{meant}\t1")
                if "@0@" not in (written, meant):
                    lines.append(f"{state}\t{middle}\t{written}\t{meant}\t1")
                    lines.append(f"{middle}\t{state + 1}\t{meant}\t{written}\t0")
                    middle += 1
    return "\n".join([*lines, "0\t0", "1\t0", "2\t0", ""])


def answered(output: str) -> set[str]:
    """The numbers of the words that a speller has answered. Its suggestions are its own, and `spelling` scores ours."""
    theirs = re.findall(r'^".*" is (?:NOT )?in the lexicon', output, re.MULTILINE)
    return {str(number) for number in range(len(theirs) or output.splitlines().count(""))}


class Bench:
    def __init__(self, fstc: Path, corpus: Path, folder: Path) -> None:
        self.fstc = fstc
        self.corpus = corpus
        self.folder = folder

    def shell(self, command: str) -> str:
        line = command.replace("fstc ", f"'{self.fstc}' ")
        ran = subprocess.run(line, shell=True, cwd=self.folder, capture_output=True, check=True)
        return ran.stdout.decode()

    def race(self, title: str, commands: list[str], answers: Callable[[str], set[str]]) -> None:
        """Each command reads the file `input`. The first two must give the same `answers`, and the others some output."""
        ours, theirs, *others = (self.shell(f"{line} < input") for line in commands)
        require_same(title, theirs, ours, answers)
        if not all(others):
            sys.exit(f"{title}: a command printed nothing")
        times = medians({line: partial(self.shell, f"{line} < input > /dev/null") for line in commands})
        report(title, times, [line for line in commands if line.startswith("fstc")])

    def write(self, name: str, lines: list[str]) -> None:
        (self.folder / name).write_text("\n".join(lines) + "\n", encoding="utf-8")

    def compile(self, case: str, sources: str = "$(cat args)") -> None:
        self.shell(f"cd '{self.corpus / case}' && fstc compile {sources} -A warnings -o '{self.folder}/g.tables'")

    def export(self, case: str) -> None:
        self.compile(case)
        self.shell("fstc compile g.tables -A warnings -o generator.hfst")
        self.shell("hfst-invert generator.hfst -o analyser.hfst")
        self.shell("hfst-fst2fst -w analyser.hfst -o analyser.ol")

    def lines(self, case: str, name: str, count: int = WORDS) -> list[str]:
        """The first column of a case's file, repeated up to `count`."""
        text = gzip.decompress((self.corpus / case / name).read_bytes()).decode()
        lines = [line.split("\t")[0] for line in text.splitlines() if line]
        return (lines * (count // len(lines) + 1))[:count]

    def sample(self, column: int, count: int) -> list[str]:
        """One side of random pairs of the grammar. Few are alike, so `fstc` gains little by skipping repeats."""
        lines = self.shell(f"fstc pairs --seed 1 -n {count} g.tables").splitlines()
        return [pair.split("\t")[column] for pair in lines if "\t" in pair]

    def uncut(self, analyses: list[str]) -> list[str]:
        """Those whose forms are within the limits of lookup. The other tools have none, and would list more."""
        self.write("input", analyses)
        warnings = self.shell("fstc generate g.tables < input 2>&1 > /dev/null")
        cut = {int(number) for number in re.findall(r"line (\d+) were cut", warnings)}
        return [analysis for number, analysis in enumerate(analyses, 1) if number not in cut]

    def analyses(self, case: str) -> list[str]:
        """Those of the case's running text, or a sample if it has none."""
        if not (self.corpus / case / "words.txt.gz").exists():
            return self.uncut(self.sample(ANALYSIS, SAMPLED_ANALYSES))
        self.write("input", self.lines(case, "words.txt.gz"))
        lines = self.shell("fstc analyze g.tables < input").splitlines()
        results = [line.split("\t")[1] for line in lines if line]
        return [result for result in results if not result.endswith("+?")][: WORDS // 3]

    def streams(self) -> None:
        self.export("real-lexc/kaz")
        self.shell("hfst-fst2txt analyser.hfst -o analyser.att && lt-comp lr analyser.att analyser.bin")
        words = [word for word in self.lines("real-lexc/kaz", "words.txt.gz") if not set(word) & set("[]{}^$/\\@<>")]
        self.write("input", [" ".join(words[start : start + 12]) for start in range(0, len(words), 12)])
        # Without -w, lt-proc and hfst-proc give some capitals differently, and we follow the second.
        commands = ["fstc proc -w g.tables", "lt-proc -w analyser.bin", "fstc scan g.tables", "hfst-proc analyser.ol"]
        self.race("kaz", commands, units)

    def generation(self) -> None:
        for case in ["real-lexc/fkv", "real-lexc/tur", "real-lexc/kaz", "real-lexd/chamalal", "projects/olo"]:
            self.export(case)
            self.shell("hfst-fst2fst -w generator.hfst -o generator.ol")
            self.shell("fstc compile g.tables -A warnings -o g.fomabin")
            self.write("input", self.analyses(case))
            peers = ["hfst-optimized-lookup generator.ol", "flookup -i g.fomabin"]
            self.race(f"{case}, generation", ["fstc generate --threads 1 g.tables", *peers], pairs)

    def projects(self) -> None:
        works: dict[str, Work] = {
            "the analyser": partial(self.compile, "projects/olo"),
            "raw.toml": partial(self.compile, "projects/olo", "raw.toml"),
        }
        report("olo, compiling", medians(works), ["raw.toml"])
        self.export("projects/olo")
        self.write("input", self.sample(SURFACE, WORDS // 3))
        self.race("olo, analysis", ["fstc analyze --threads 1 g.tables", "hfst-optimized-lookup analyser.ol"], pairs)

    def typos(self, case: str) -> list[list[str]]:
        return [line.split("\t") for line in (self.corpus / case / "typos.tsv").read_text("utf-8").splitlines()]

    def race_spellers(self, case: str, words: list[str], typos: list[str]) -> None:
        self.export(case)
        self.shell("hfst-project -p input analyser.hfst | hfst-minimize | hfst-fst2fst -w -o lexicon.ol")
        letters = sorted({letter for word in words for letter in word.lower() if letter.isalpha()})
        (self.folder / "errors.att").write_text(two_edits(letters), encoding="utf-8")
        self.shell("hfst-txt2fst errors.att | hfst-fst2fst -w -o errors.ol")
        self.write("input", typos)
        self.race(case, ["fstc suggest -n 10 g.tables", "hfst-ospell -S -n 10 -m errors.ol -l lexicon.ol"], answered)

    def spelling(self) -> None:
        rng = random.Random(1)
        words = [word for word in self.lines("real-lexc/kaz", "words.txt.gz") if len(word) > 3 and word.isalpha()]
        typos = []
        for word in rng.sample(words, TYPOS * 10):
            place = rng.randrange(len(word))
            typos.append(word[:place] + rng.choice(word) + word[place + 1 :] + rng.choice(["", word[-1]]))
        self.race_spellers("real-lexc/kaz", words[:1000], typos)
        listed = self.typos("large/myv")
        self.race_spellers("large/myv", [pair[1] for pair in listed], [pair[0] for pair in listed])
        for case in ["large/myv", "large/smn"]:
            self.compile(case)
            listed = self.typos(case)
            self.write("input", [pair[0] for pair in listed])
            found: dict[str, list[str]] = {}
            for line in filter(None, self.shell("fstc suggest -n 5 g.tables < input").splitlines()):
                typo, suggestion, _ = line.split("\t")
                found.setdefault(typo, []).append(suggestion)
            first, five = (statistics.mean(pair[1] in found.get(pair[0], [])[:n] for pair in listed) for n in (1, 5))
            print(f"{case}: of {len(listed)} corrections, {first:.1%} are first and {five:.1%} in the first five")

    def python(self) -> None:
        self.export("real-lexc/kaz")
        self.shell("hfst-fst2fst -O analyser.hfst -o plain.ol")
        words = self.lines("real-lexc/kaz", "words.txt.gz", WORDS // 3)
        ours = importlib.import_module("fst_build").load(self.folder / "g.tables")
        hfst = importlib.import_module("hfst").HfstInputStream(str(self.folder / "analyser.ol")).read()
        optimized = importlib.import_module("hfst_optimized_lookup").TransducerFile(self.folder / "plain.ol")

        def loop(look_up: Callable[[str], object]) -> None:
            for word in words:
                look_up(word)

        def keep(look_up: Callable[[str], object]) -> list[object]:
            return [look_up(word) for word in words]

        def texts(word: str) -> list[str]:
            return [reading.text for reading in ours.analyze(word)]

        for word in set(words):
            if set(texts(word)) != set(optimized.lookup(word)):
                sys.exit(f"the analyses of {word} differ")
        own = {"analyze": ours.analyze, "analyze with each text": texts}
        every = own | {"hfst": hfst.lookup, "hfst-optimized-lookup": optimized.lookup}
        report("kaz, in a loop", medians({name: partial(loop, each) for name, each in every.items()}), list(own))
        works: dict[str, Work] = {name: partial(keep, each) for name, each in every.items()}
        works["analyze_many"] = partial(ours.analyze_many, words)
        report("kaz, keeping all results", medians(works), [*own, "analyze_many"])


def main() -> None:
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(sys.argv[1]).resolve(), Path(sys.argv[2]).resolve(), Path(folder))
        for part in sys.argv[3:] or ["streams", "generation", "spelling", "python", "projects"]:
            getattr(bench, part)()


if __name__ == "__main__":
    main()
