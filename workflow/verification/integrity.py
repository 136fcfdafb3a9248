"""Checks a run's files against the checksums that the run itself wrote down."""

import hashlib
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

from plan.receipts import FORMAT
from verification.runs import MANIFEST, RECORDS, TABLE, Run, checksums_in, from_results
from verification.sharing import is_shareable

# These are large, and no result. A user may delete them to save space.
INTERMEDIATE = (".npy", ".npz", ".parquet")


@dataclass
class Integrity:
    """The files that match, the faults of others, and the documents whose results were remade."""

    intact: set[str] = field(default_factory=set)
    faults: dict[str, str] = field(default_factory=dict)
    unchecked: list[str] = field(default_factory=list)
    outdated: list[str] = field(default_factory=list)
    knows_its_files: bool = False  # an earlier release wrote down only what its documents read


def is_receipt(name: str) -> bool:
    return name.startswith("recipes/")


def written_checksums(run: Run) -> Iterator[tuple[str, str]]:
    """Yield those of an archive's list, and those that the jobs left in their receipts."""
    if manifest := run.files.get(from_results(MANIFEST)):
        yield from ((from_results(name), sha) for name, sha in checksums_in(manifest()).items())
    for name in run.files:
        if is_receipt(name) and name.endswith("/receipt.json"):
            receipt = run.record(name, "format", "outputs")
            yield from receipt["outputs"] if receipt["format"] == FORMAT else ()


def check_integrity(run: Run) -> Integrity:
    found = Integrity()
    files = [name for name in run.files if not is_receipt(name) and name != from_results(MANIFEST)]
    present = {name: hashlib.sha256(run.files[name]()).hexdigest() for name in files}
    written = defaultdict(set)  # a rule that was renamed leaves a second receipt
    for name, sha256 in written_checksums(run):
        written[name].add(sha256)
    if from_results("repeat") in run.files and from_results(MANIFEST) not in run.files:
        found.faults[from_results(MANIFEST)] = "the archive's list of checksums is missing"
    found.knows_its_files = bool(written)
    for name, known in written.items():
        if present.get(name) in known:
            found.intact.add(name)
        elif name in present:
            found.faults[name] = "it is not the file that the run wrote"
        elif not name.endswith(INTERMEDIATE):
            found.faults[name] = "the run wrote it, and it is missing"
    may_be_remade = set() if from_results(MANIFEST) in run.files else found.intact.copy()
    for document, record in run.documents.items():
        differing = {n for n, sha256 in record["results"].items() if present.get(n) != sha256}
        if differing & may_be_remade:
            found.outdated.append(document)
            continue
        found.intact |= record["results"].keys() - differing
        for name in sorted(differing):
            if name in present:
                found.faults.setdefault(name, f"its checksum is not that in {RECORDS[document]}")
            elif TABLE.fullmatch(name) and is_shareable(name, record["config"]):
                found.faults.setdefault(name, f"{RECORDS[document]} lists it, and it is missing")
    found.intact -= found.faults.keys()
    found.unchecked = sorted(present.keys() - found.intact - found.faults.keys())
    return found
