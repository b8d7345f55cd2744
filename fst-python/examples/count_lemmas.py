"""Counts the lemmas of a corpus on a Dask cluster.

usage: count_lemmas.py GRAMMAR FILE...
"""

import sys
from collections import Counter
from pathlib import Path

import fst_build
from distributed import Client


def count_file(grammar: fst_build.Morphology, path: Path) -> Counter[str]:
    tokens = grammar.scan(path.read_text(encoding="utf-8"))
    return Counter(token.readings[0].lemma for token in tokens if token.readings)


def count_corpus(client: Client, grammar: fst_build.Morphology, paths: list[Path]) -> Counter[str]:
    # Each worker is sent the grammar once.
    [shared] = client.scatter([grammar], broadcast=True)
    tasks = [client.submit(count_file, shared, path) for path in paths]
    return sum(client.gather(tasks), Counter())


def main() -> None:
    grammar = fst_build.load(sys.argv[1])
    # Give `Client` your scheduler's address to use a real cluster.
    with Client(n_workers=2, dashboard_address=None) as client:
        counts = count_corpus(client, grammar, [Path(name) for name in sys.argv[2:]])
    for lemma, count in counts.most_common(20):
        print(count, lemma)


if __name__ == "__main__":
    main()
