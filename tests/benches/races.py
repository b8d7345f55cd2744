"""Times whole processes side by side, for the benchmarks."""

import subprocess
import time
from pathlib import Path


def seconds(command: list[str | Path], text: bytes = b"", folder: Path | None = None, runs: int = 3) -> float:
    """The best time of a command, by the clock."""
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        subprocess.run(command, input=text, cwd=folder, check=True, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
        times.append(time.perf_counter() - start)
    return min(times)


def report(what: str, theirs: float, ours: float, target: int) -> bool:
    """Prints a ratio, and says whether it meets its target."""
    is_met = theirs / ours >= target
    print(f"{what}: {theirs:.3f} s against our {ours:.3f} s, {theirs / ours:.1f}x{'' if is_met else ' MISSED'}")
    return is_met
