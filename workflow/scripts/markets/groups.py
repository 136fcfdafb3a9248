"""The assets that the estimation window can fit, and the group of each."""

import pandas as pd

from blocktau.risk import unfittable_assets
from blocktau.storage import read_facts, write_facts, write_table
from blocktau.structure import find_groups
from scripts.job import running
from scripts.markets.data import cut


def fittable(window: pd.DataFrame, least_days: int) -> tuple[pd.DataFrame, dict[str, str]]:
    """The window without its exclusions, and those."""
    left_out = unfittable_assets(window, least_days)
    if len(left_out) == window.shape[1]:
        asset, reason = next(iter(left_out.items()))
        raise ValueError(
            f"No asset can be fitted from {window.index[0]:%Y-%m-%d} to "
            f"{window.index[-1]:%Y-%m-%d}. For example, {asset}: {reason}."
        )
    kept = window.drop(columns=list(left_out))
    # Dropping leaves the frame in many pieces, each of which would slow every later read.
    return pd.DataFrame(kept.to_numpy(), kept.index, kept.columns), left_out


def groups_of(
    window: pd.DataFrame, given: dict[str, str] | None, n_groups: int | None = None
) -> dict[str, str]:
    """The given groups; or else those that this window alone shows."""
    if given is not None:
        return {asset: given[asset] for asset in window.columns}
    labels = find_groups(window, n_groups and min(n_groups, window.shape[1]), warn=False)
    width = len(str(labels.max() + 1))
    return {str(asset): f"G{label + 1:0{width}}" for asset, label in labels.items()}


if __name__ == "__main__":
    with running(globals()) as job:
        returns = pd.read_parquet(job.input.returns)
        given = read_facts(job.input.source)["groups"]
        given = read_facts(job.input.groups) if job.input.groups else given
        window = cut(returns, read_facts(job.input.windows)["estimation"])
        window, left_out = fittable(window, job.params.least_days)
        found = groups_of(window, None, job.params.wanted["n_groups"])
        groups = found if given is None else groups_of(window, given)
        facts = {"given": given, "groups": groups, "found": found, "left_out": left_out}
        write_facts(facts, job.output("groups"))
        table = pd.DataFrame({"group": groups, "found": found}).rename_axis("ticker").reset_index()
        write_table(table, job.output("table"))
