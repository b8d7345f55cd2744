#!/usr/bin/env python3
"""Measure the figures in README.md.

usage: measure.py FSTC

Needs `apt-get install voikko-fi libvoikko-dev lexd hfst` and `pip install wordfreq`.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

from wordfreq import get_frequency_dict

GRAMMAR = Path(__file__).resolve().parent / "grammar"
LEXICONS = sorted(str(path) for path in GRAMMAR.glob("*.lexd"))
RULES = str(GRAMMAR / "finnish.twol")
SAMPLE = 20_000


def run(command: list[str], lines: list[str]) -> list[str]:
    text = "".join(f"{line}\n" for line in lines)
    return subprocess.run(command, input=text, capture_output=True, text=True, check=True).stdout.splitlines()


def results(command: list[str], words: list[str]) -> set[tuple[str, str]]:
    rows = (line.split("\t") for line in run(command, words) if line)
    return {(row[0], row[1]) for row in rows if not any(field.endswith("+?") for field in row)}


def main(fstc: str, scratch: str) -> None:
    pairs = [line.split("\t") for line in run([fstc, "pairs", "--random", "-n", "100000", *LEXICONS, RULES], [])]
    simple = list({form: analysis for analysis, form in pairs if "<cmp>" not in analysis}.items())[:SAMPLE]
    forms, analyses = [form for form, _ in simple], [analysis for _, analysis in simple]
    rejected = [line[3:] for line in run(["voikkospell", "-d", "fi"], forms) if line.startswith("W")]
    print(f"Voikko accepts {len(forms) - len(rejected)} of {len(forms)} forms; it rejects {rejected[:10]}")

    frequencies = get_frequency_dict("fi")
    ours = results([fstc, "analyze", *LEXICONS, RULES], list(frequencies))
    share = sum(frequencies[word] for word in {word for word, _ in ours}) / sum(frequencies.values())
    print(f"{share:.1%} of the tokens of wordfreq's {len(frequencies)} words are analysed")

    steps = (
        f"awk 1 {' '.join(LEXICONS)} | lexd | hfst-txt2fst > lexicon && hfst-twolc -q {RULES} > rules && "
        "hfst-compose-intersect -1 lexicon -2 rules | hfst-minimize > both && "
        "hfst-fst2fst -w both > generator && hfst-invert both | hfst-fst2fst -w > analyser"
    )
    subprocess.run(["bash", "-o", "pipefail", "-c", steps], cwd=scratch, check=True)
    ours |= results([fstc, "analyze", *LEXICONS, RULES], forms) | results(
        [fstc, "generate", *LEXICONS, RULES], analyses
    )
    theirs = results(["hfst-optimized-lookup", f"{scratch}/analyser"], [*frequencies, *forms])
    theirs |= results(["hfst-optimized-lookup", f"{scratch}/generator"], analyses)
    print(
        f"lexd and hfst-twolc differ on {len(ours ^ theirs)} of {len(ours | theirs)} results {sorted(ours ^ theirs)[:5]}"
    )


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as folder:
        main(sys.argv[1], folder)
