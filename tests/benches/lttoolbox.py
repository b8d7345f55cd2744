#!/usr/bin/env python3
"""Compile dictionaries beside lt-comp, and analyse text beside lt-proc.

usage: lttoolbox.py FSTC SHARED

It needs `apt-get install lttoolbox-dev apertium-spa-cat apertium-nno-nob`. Each time is the best of three whole
processes, by the clock. A text is its sample 100 times over, and then the sample alone, to show the start-up.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

from races import report, seconds

COMPILE_TARGET = 5
PROC_TARGET = 10
REPEATS = 100
ANALYSERS = {
    "spa": ("apertium-spa-cat/spa-cat.automorf.bin", ["-w"]),
    "nob": ("apertium-nno-nob/nob-nno.automorf.bin", ["-w", "-e"]),
}


def main(fstc: Path, shared: Path, scratch: Path) -> bool:
    met = []
    for case in sorted((shared / "corpus/dix-real").iterdir()):
        dix, *acx = (case / "args").read_text().split()
        theirs = seconds(["lt-comp", "lr", dix, scratch / "lr.bin", *acx], folder=case)
        theirs += seconds(["lt-comp", "rl", dix, scratch / "rl.bin"], folder=case)
        ours = seconds([fstc, "compile", dix, *acx, "-o", scratch / "g.tables"], folder=case)
        met.append(report(f"compile {case.name}", theirs, ours, COMPILE_TARGET))
    for language, (name, flags) in ANALYSERS.items():
        binary, tables = Path("/usr/share/apertium") / name, scratch / "g.tables"
        subprocess.run([fstc, "compile", binary, "-o", tables], check=True)
        sample = (shared / f"corpus/apertium-pairs/{language}.txt").read_bytes()
        for repeats in [REPEATS, 1]:
            text = subprocess.run(["apertium-destxt"], input=sample * repeats, capture_output=True, check=True).stdout
            theirs, ours = seconds(["lt-proc", *flags, binary], text), seconds([fstc, "proc", *flags, tables], text)
            target = PROC_TARGET if repeats == REPEATS else 1
            met.append(report(f"proc {' '.join(flags)} {language}, {len(text)} bytes", theirs, ours, target))
    return all(met)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as folder:
        sys.exit(not main(Path(sys.argv[1]).resolve(), Path(sys.argv[2]).resolve(), Path(folder)))
