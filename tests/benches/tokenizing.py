#!/usr/bin/env python3
"""Compile two tokenisers beside hfst-pmatch2fst, and run them beside hfst-tokenize.

usage: tokenizing.py FSTC SHARED

Each time is one whole process, by the clock. A text is its sample 100 times over, and then the sample alone, to show the
start-up. Memory is the peak on the long text, and on one 20 times as long with no line end.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

from races import Command, in_turns, report, require_same

COMPILE_TARGET = 10
TOKENIZE_TARGET = 30
REPEATS = 100


def readings(cohorts: str) -> set[str]:
    """Each line of a Constraint Grammar stream, behind the token that it belongs to."""
    found, token = set(), ""
    for line in cohorts.splitlines():
        token = line if line.startswith('"<') else token
        found.add(token + line)
    return found


def peak_megabytes(command: Command, text: Path) -> float:
    """By GNU time, since a child of this process would start with its peak."""
    with text.open("rb") as source:
        timed: Command = ["/usr/bin/time", "-f", "%M", *command]
        done = subprocess.run(timed, stdin=source, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, check=True)
    return int(done.stderr.split()[-1]) / 1024


def main(fstc: Path, shared: Path, scratch: Path) -> bool:
    met = []
    tables, program, text = scratch / "t.tables", scratch / "t.pmhfst", scratch / "text"
    for language in ["vep", "som"]:
        case = shared / "corpus/tokenisers" / language
        compilers: list[Command] = [
            ["hfst-pmatch2fst", "-i", "t.pmscript", "-o", program],
            [fstc, "compile", "t.pmscript", "-o", tables],
        ]
        theirs, ours = in_turns(compilers, folder=case, runs=1)
        met.append(report(f"compile {language}", theirs.seconds, ours.seconds, COMPILE_TARGET))
        sample = (case / "input.txt").read_bytes()
        command: Command = [fstc, "tokenize", "-g", tables]
        for repeats, target in [(REPEATS, TOKENIZE_TARGET), (1, 1)]:
            theirs, ours = in_turns([["hfst-tokenize", "-g", program], command], sample * repeats, runs=1)
            what = f"tokenise {language}, {len(sample) * repeats} bytes"
            require_same(what, theirs.output, ours.output, readings)
            met.append(report(what, theirs.seconds, ours.seconds, target))
        for piece, count in [(sample, REPEATS), (sample.replace(b"\n", b" "), 20 * REPEATS)]:
            with text.open("wb") as file:
                file.writelines([piece] * count)
            print(f"{language}, {len(piece) * count} bytes: {peak_megabytes(command, text):.0f} MB")
    return all(met)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as folder:
        sys.exit(not main(Path(sys.argv[1]).resolve(), Path(sys.argv[2]).resolve(), Path(folder)))
