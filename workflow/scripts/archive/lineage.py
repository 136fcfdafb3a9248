"""Finds the receipts of all the jobs from which some results descend."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from plan.fingerprints import fingerprint
from plan.receipts import read_receipt

Receipt = dict[str, Any]


def lineage(results: Iterable[Path], out: Path) -> list[Receipt]:
    """A receipt names each input by its file name and its fingerprint, which lead to its maker."""
    paths = sorted((out / "recipes").rglob("receipt.json"))
    receipts = list(filter(None, map(read_receipt, paths)))
    makers: dict[tuple[str, str | None], set[int]] = {}
    for number, receipt in enumerate(receipts):
        for name, written in receipt["outputs"]:
            if fingerprint(out / name) == written:
                makers.setdefault((Path(name).name, written), set()).add(number)
    found: set[int] = set()
    waiting = [(path.name, fingerprint(path)) for path in results]
    while waiting:
        for number in makers.get(waiting.pop(), set()) - found:
            found.add(number)
            waiting += map(tuple, receipts[number]["inputs"])
    return [receipts[number] for number in sorted(found)]
