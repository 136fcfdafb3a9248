"""The assets that the estimation window can fit, and the group of each."""

import pandas as pd

from blocktau.risk.universe import fittable
from blocktau.storage import read_facts, write_facts, write_table
from blocktau.structure import find_groups
from scripts.job import running
from scripts.risk.market import cut


def groups_of(window: pd.DataFrame, given: dict[str, str] | None) -> dict[str, str]:
    """The given groups; or else those that this window alone shows."""
    if given is not None:
        return {asset: given[asset] for asset in window.columns}
    labels = find_groups(window)
    width = len(str(labels.max() + 1))
    return {str(asset): f"G{label + 1:0{width}}" for asset, label in labels.items()}


if __name__ == "__main__":
    with running(globals()) as job:
        window = cut(
            pd.read_parquet(job.input.returns), read_facts(job.input.windows)["estimation"]
        )
        window, left_out = fittable(window, job.params.least_days)
        given, found = read_facts(job.input.given), groups_of(window, None)
        groups = found if given is None else groups_of(window, given)
        facts = {"given": given is not None, "groups": groups, "found": found, "left_out": left_out}
        write_facts(facts, job.output("groups"))
        table = pd.DataFrame({"group": groups, "found": found}).rename_axis("ticker").reset_index()
        write_table(table, job.output("table"))
