"""The paper's stocks, from a dated snapshot that is made once and never overwritten.

A snapshot is a folder named by its date, with prices.csv and snapshot.json. It lies outside every
rule's outputs, which Snakemake deletes before a rerun.
"""

import datetime
import hashlib
import json
import shutil
from pathlib import Path
from typing import Any

import pandas as pd

from blocktau.storage import read_facts, write_facts
from scripts.job import running
from scripts.markets.yahoo import download

FORMAT = 1


def sha256(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()


def take_snapshot(request: dict[str, Any], root: Path, today: str) -> Path:
    key = hashlib.sha256(json.dumps(request).encode()).hexdigest()[:12]
    partial = root / f"partial-{key}"
    prices, outcome = download(**request, folder=partial)
    draft = partial / "snapshot"
    draft.mkdir(exist_ok=True)
    prices.to_csv(draft / "prices.csv")
    facts = {"format": FORMAT, "request": request, **outcome}
    write_facts(facts | {"sha256": sha256(draft / "prices.csv")}, draft / "snapshot.json")
    target = root / today
    draft.rename(target := target.with_name(f"{today}-{key}") if target.exists() else target)
    shutil.rmtree(partial)
    return target


def serves(stored: dict[str, Any], wanted: dict[str, Any]) -> bool:
    """Release 0.1.0 asked for no other symbols, and knew fewer. Its snapshots still serve."""
    if "others" in stored or "others" not in wanted:
        return stored == wanted
    same_days = all(stored[key] == wanted[key] for key in ("first_day", "last_day"))
    return same_days and set(stored["symbols"]) <= set(wanted["symbols"])


def request_for(stocks: pd.DataFrame, span: dict[str, str]) -> dict[str, Any]:
    named = stocks[stocks["yahoo"] != ""].set_index("yahoo")
    others = {symbol: other for symbol, other in named.get("other_yahoo", {}).items() if other}
    return {"symbols": list(named.index), **span, "others": others}


def snapshot_for(request: dict[str, Any], root: Path, date: str | None) -> Path:
    """The newest snapshot of this request, or that of `date`. Today's can be made; no other can."""
    matching = [
        facts.parent
        for facts in sorted(root.glob(f"{date or '[0-9]'}*/snapshot.json"))
        if serves(read_facts(facts)["request"], request)
    ]
    if matching:
        return matching[-1]
    today = datetime.date.today().isoformat()
    if date not in (None, today):
        raise ValueError(
            f"{root} has no snapshot of these stocks from {date}. For a new one, set "
            f"snapshot={today}."
        )
    return take_snapshot(request, root, today)


def open_snapshot(folder: Path) -> tuple[pd.DataFrame, dict[str, Any]]:
    facts = read_facts(folder / "snapshot.json")
    if facts["format"] > FORMAT:
        raise ValueError(f"{folder} was made by a later version of blocktau.")
    if sha256(folder / "prices.csv") != facts["sha256"]:
        raise ValueError(
            f"{folder}/prices.csv has changed since it was downloaded. To use it as it "
            "is, give it as prices=FILE."
        )
    return pd.read_csv(folder / "prices.csv", index_col=0, parse_dates=True), facts


def describe(stocks: pd.DataFrame, folder: Path, facts: dict[str, Any]) -> dict[str, Any]:
    listed = stocks.to_dict("records")
    unasked = set(stocks["yahoo"]) - set(facts["request"]["symbols"])
    reasons = dict.fromkeys(unasked, "its symbol was not known when this snapshot was made")
    reasons |= facts["failed"] | {"": "no Yahoo symbol is known"}
    return {
        "kind": "euronext",
        "snapshot": folder.name,
        "listed": len(listed),
        "groups": {s["yahoo"]: s["group"] for s in listed if s["yahoo"] not in reasons},
        "failed": {
            f"{s['yahoo'] or s['ticker']} ({s['name']})": reasons[s["yahoo"]]
            for s in listed
            if s["yahoo"] in reasons
        },
        "sha256": {"Snapshot": facts["sha256"]},
    }


if __name__ == "__main__":
    with running(globals()) as job:
        stocks = pd.read_csv(job.input.stocks, dtype=str, keep_default_na=False)
        request = request_for(stocks, job.params.span)
        folder = snapshot_for(request, Path(job.params.snapshots), job.params.date)
        prices, facts = open_snapshot(folder)
        prices.to_parquet(job.output("prices"))
        write_facts(describe(stocks, folder, facts), job.output("source"))
