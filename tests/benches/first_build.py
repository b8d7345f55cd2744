#!/usr/bin/env python3
"""Measure the CPU time of cold builds: the tutorial, the advised profile, and a crate without the compiler.

usage: first_build.py FSTC CORPUS [CASE...]

CORPUS has the case folder `real-lexc/tur`. Each case is built once, into an empty target folder.
"""

import re
import resource
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
RUNTIME = f'[dependencies]\nfst-runtime = {{ path = "{ROOT}/fst-runtime" }}\n'
COMPILER = f'[build-dependencies]\nfst-build = {{ path = "{ROOT}/fst-build" }}\n'
EVERYTHING = "[profile.dev.build-override]\nopt-level = 3\n"
INCLUDED = 'pub mod g { fst_runtime::include_generated!("g"); }\n'


def toml_of(page: str, starting: str) -> str:
    blocks: list[str] = re.findall(r"```toml\n(.*?)```", (ROOT / "docs" / page).read_text(), re.DOTALL)
    return next(block for block in blocks if starting in block)


def cpu_seconds(folder: Path) -> float:
    def spent() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    before = spent()
    subprocess.run(["cargo", "build", "--offline"], cwd=folder, check=True, capture_output=True)
    return spent() - before


def measure(name: str, manifest: str, sources: list[Path], codegen: Path | None) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / "src").mkdir()
        shutil.copy(ROOT / "Cargo.lock", folder)
        copies = [Path(shutil.copy(source, folder)).name for source in sources]
        (folder / "Cargo.toml").write_text(f'[package]\nname = "user"\nedition = "2024"\n{manifest}')
        (folder / "src/lib.rs").write_text("pub mod g;\n" if codegen else INCLUDED)
        if codegen:
            subprocess.run([codegen, "codegen", *copies, "-o", "src/g.rs", "-A", "warnings"], cwd=folder, check=True)
        else:
            listed = ", ".join(f'"{copy}"' for copy in copies)
            (folder / "build.rs").write_text(
                f'fn main() {{ fst_build::Grammar::new("g").sources([{listed}]).build() }}'
            )
        cold = cpu_seconds(folder)
        with (folder / copies[0]).open("a") as first:
            first.write("\n")
        print(f"{name}: {cold:.1f} s cold, {cpu_seconds(folder):.1f} s after an edit to the grammar", flush=True)


def main() -> None:
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    case = Path(sys.argv[2]).resolve() / "real-lexc/tur"
    turkish = [case / word for word in (case / "args").read_text().split() if not word.startswith("--")]
    nouns = [ROOT / "tests/grammar/finnish.lexd", ROOT / "tests/grammar/finnish.twol"]
    cases = {
        "tutorial": (RUNTIME + COMPILER, nouns, None),
        "turkish": (RUNTIME + COMPILER, turkish, None),
        "turkish-codegen": (RUNTIME, turkish, Path(sys.argv[1]).resolve()),
        "turkish-advised": (RUNTIME + COMPILER + toml_of("guide.md", "[profile"), turkish, None),
        "turkish-all-optimised": (RUNTIME + COMPILER + EVERYTHING, turkish, None),
    }
    for name in sys.argv[3:] or cases:
        measure(name, *cases[name])


if __name__ == "__main__":
    main()
