"""Makes the reference results and the measured costs from the finished full and quick runs."""

import json
import shutil
from collections import defaultdict
from pathlib import Path

from plan.costs import MEASURED
from verification.runs import CLAIMS, RECORDS, Run
from verification.sharing import is_shareable, write_zip

RUNS = {"full": Path("results"), "quick": Path("results/quick")}


def store(run: Run, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    records = [RECORDS[name] for name in ("manuscript.pdf", "paper.pdf", "supplement.pdf")]
    tables = [name for name in run.tables if is_shareable(name, {}) and "calibration" not in name]
    names = [*records, CLAIMS, *tables]
    write_zip(folder / "tables.zip", {name: run.files[name]() for name in names})
    (folder / "claims.csv").write_bytes(run.files["claims.csv"]())


def measured_costs(results: Path) -> dict[str, list[float]]:
    """Return the mean work, seconds and bytes of each kind of job."""
    costs = defaultdict(list)
    folders = [results / "recipes", Path("build/recipes")]
    for path in sorted(path for folder in folders for path in folder.rglob("receipt.json")):
        receipt = json.loads(path.read_bytes())
        costs[receipt["job"]].append(receipt["cost"])
    return {
        job: [round(sum(column) / len(jobs), 2) for column in zip(*jobs, strict=True)]
        for job, jobs in sorted(costs.items())
    }


if __name__ == "__main__":
    for name, results in RUNS.items():
        store(Run.at(results), Path("reference", name))
    shutil.copyfile(RUNS["full"] / "manuscript.pdf", "reference/manuscript.pdf")
    text = json.dumps({name: measured_costs(results) for name, results in RUNS.items()})
    MEASURED.write_text(text.replace("], ", "],\n").replace("}, ", "},\n") + "\n")
