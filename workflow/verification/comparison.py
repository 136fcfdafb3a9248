"""Compares two runs table by table, and puts the outcome into words."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from verification.runs import SUPPLEMENT, Run, is_shareable
from verification.tables import (
    Difference,
    Kind,
    with_other_samples,
    with_other_ties,
    with_same_samples,
)

# A run that differs in one of these has drawn other samples.
SAMPLING = {"seed", "replication_cap", "replication_factor"}
FAILURES = (Kind.CHANGED, Kind.MISSING)
MOST_LISTED = 20


@dataclass(frozen=True)
class Comparison:
    """`settings` names the keys of the config in which the two runs differ."""

    tables: dict[str, Difference]
    settings: list[str]
    with_supplement: bool

    @property
    def agrees(self) -> bool:
        return not any(difference.kind in FAILURES for difference in self.tables.values())

    def lines(self) -> Iterator[str]:
        if self.settings:
            yield f"The runs differ in the settings {', '.join(self.settings)}."
        if not self.with_supplement:
            yield "One of the runs has no supplement, so its tables are not compared."
        counts = Counter(difference.kind for difference in self.tables.values())
        yield f"Of {counts.total()} tables:"
        yield from (f"{counts[kind]:6} {kind.value}" for kind in Kind if counts[kind])
        told = [
            f"{name}: {detail or kind.value}."
            for name, (kind, detail) in self.tables.items()
            if detail or kind in FAILURES
        ]
        yield from told[:MOST_LISTED]
        if len(told) > MOST_LISTED:
            yield f"Further tables that differ: {len(told) - MOST_LISTED}."


def compare(run: Run, other: Run, with_supplement: bool = True) -> Comparison:
    """Compare each of the other run's tables. A table that only `run` has does not count."""
    settings = [
        key for key in other.config if run.config.get(key, other.config[key]) != other.config[key]
    ]
    has_other_samples, has_other_ties = SAMPLING & {*settings}, run.logarithms != other.logarithms

    def difference(name: str) -> Difference:
        if name not in run.files:
            return Difference(Kind.MISSING)
        if run.files[name]() == other.files[name]():
            return Difference(Kind.IDENTICAL)
        if name.startswith("timings/"):
            return Difference(Kind.TIMINGS)
        ours, theirs = run.table(name), other.table(name)
        if set(ours) == set(theirs):  # columns are matched by name
            ours = ours[theirs.columns]
        if name == "claims.csv" and ours.shape == theirs.shape and "claim" in ours:
            if has_other_ties:
                on_prices = theirs["claim"].isin(other.claims_on("risk", "markets"))
                ours["evidence"] = ours["evidence"].mask(on_prices, theirs["evidence"])
            is_timed = theirs["claim"].isin(other.claims_on("timings"))
            ours = ours.mask(is_timed, theirs, axis=0)
        if has_other_samples:
            return with_other_samples(ours, theirs)
        is_tied = has_other_ties and other.rests_on_prices(name)
        return (with_other_ties if is_tied else with_same_samples)(ours, theirs)

    # Without a supplement, any of its tables in the folder may be left from other settings.
    with_supplement = with_supplement and run.has_supplement and other.has_supplement
    tables = [name for name in other.tables if with_supplement or not SUPPLEMENT.fullmatch(name)]
    # The calibration is a target of its own, and an archive has no daily series.
    names = [
        name
        for name in tables
        if name in run.files or (is_shareable(name) and name != "tables/calibration.csv")
    ]
    return Comparison({name: difference(name) for name in names}, settings, with_supplement)
