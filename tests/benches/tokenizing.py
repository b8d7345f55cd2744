#!/usr/bin/env python3
"""Compile two tokenisers beside hfst-pmatch2fst, and run them beside hfst-tokenize.

usage: tokenizing.py FSTC SHARED

Times are whole processes, by the clock. A text is its sample 100 times over, and then the sample alone, to show the
start-up. Memory is the peak on the long text, and on one 20 times as long with no line end.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from races import report, seconds

COMPILE_TARGET = 10
TOKENIZE_TARGET = 30
REPEATS = 100


def peak_megabytes(command: list[str | Path], text: Path) -> float:
    with text.open("rb") as source:
        process = subprocess.Popen(command, stdin=source, stdout=subprocess.DEVNULL)
        return os.wait4(process.pid, 0)[2].ru_maxrss / 1024


def main(fstc: Path, shared: Path, scratch: Path) -> bool:
    met = []
    tables, program, text = scratch / "t.tables", scratch / "t.pmhfst", scratch / "text"
    for language in ["vep", "som"]:
        case = shared / "corpus/tokenisers" / language
        theirs = seconds(["hfst-pmatch2fst", "-i", "t.pmscript", "-o", program], folder=case, runs=1)
        ours = seconds([fstc, "compile", "t.pmscript", "-o", tables], folder=case)
        met.append(report(f"compile {language}", theirs, ours, COMPILE_TARGET))
        sample = (case / "input.txt").read_bytes()
        command: list[str | Path] = [fstc, "tokenize", "-g", tables]
        for repeats, target in [(REPEATS, TOKENIZE_TARGET), (1, 1)]:
            theirs = seconds(["hfst-tokenize", "-g", program], sample * repeats, runs=1)
            what = f"tokenise {language}, {len(sample) * repeats} bytes"
            met.append(report(what, theirs, seconds(command, sample * repeats), target))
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
