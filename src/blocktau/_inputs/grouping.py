"""Which group each column is in, and which pairs of groups to average."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np

from blocktau._inputs.columns import Columns
from blocktau._inputs.containers import as_pandas, is_pandas
from blocktau._types import Flags, Indices

Groups: TypeAlias = Iterable[Hashable] | Mapping[Any, Hashable]
Blocks: TypeAlias = Iterable[Iterable[Hashable]]


def per_column(values: Any, table: Columns, what: str) -> list[Any]:
    """One value for each column, from a sequence, or by name from a mapping or Series."""
    if isinstance(values, np.ndarray) and values.shape == (table.p,):
        labels: list[Any] = values.tolist()
        return labels
    if not is_pandas(values, "MultiIndex"):  # its tuples are labels as they stand
        values = as_pandas(values, what)
    if is_pandas(values, "Series"):
        unlabelled = list(values.index) == list(range(len(values)))
        if table.is_frame and not (unlabelled and set(values.index) != set(table.names)):
            values = series_as_mapping(values, what)
    if isinstance(values, Mapping):
        missing = [place for place, name in enumerate(table.names) if name not in values]
        if missing:
            raise ValueError(f"{what} has no entry for {table.describe(missing)}.")
        return [values[name] for name in table.names]
    if isinstance(values, str | bytes | set | frozenset) or not isinstance(values, Iterable):
        raise ValueError(f"{what} must be a sequence or a mapping by column, not {values!r}.")
    if getattr(values, "ndim", 1) != 1:
        raise ValueError(f"{what} must have one dimension, one entry for each column.")
    listed = values.tolist() if hasattr(values, "tolist") else list(values)
    if len(listed) != table.p:
        raise ValueError(f"{what} has length {len(listed)}, but there are {table.p} columns.")
    return listed


def series_as_mapping(series: Any, what: str) -> dict[Hashable, Any]:
    mapping: dict[Hashable, Any] = {}
    for name, value in series.items():
        if mapping.setdefault(name, value) is not value and mapping[name] != value:
            raise ValueError(f"{what} has two different entries for {name!r}.")
    return mapping


def is_auto(groups: object) -> bool:
    return isinstance(groups, str) and groups == "auto"


def is_missing(label: Any) -> bool:
    return label is None or type(label).__name__ == "NAType" or bool(label != label)


@dataclass(frozen=True)
class Grouping:
    """The sorted group labels, and for each column the index of its label among them."""

    labels: list[Any]
    codes: Indices

    @classmethod
    def of(cls, groups: Groups | None, table: Columns) -> "Grouping":
        """If `groups` is None, each column is a group of its own."""
        if groups is None:
            return cls(list(table.names), np.arange(table.p))
        if is_auto(groups):
            raise ValueError('groups="auto" needs the observations. Here, pass find_groups(X).')
        given = per_column(groups, table, "groups")
        try:
            distinct = set(given)
        except TypeError as error:
            raise ValueError(f"groups must hold one label for each column: {error}.") from None
        if any(map(is_missing, distinct)):
            missing = [place for place, label in enumerate(given) if is_missing(label)]
            raise ValueError(f"groups has a missing label for {table.describe(missing)}.")
        try:
            labels = sorted(distinct)
        except TypeError:
            labels = sorted(distinct, key=lambda label: (type(label).__name__, str(label)))
        places = {label: place for place, label in enumerate(labels)}
        return cls(labels, np.fromiter(map(places.__getitem__, given), np.intp, table.p))

    def __len__(self) -> int:
        return len(self.labels)

    @cached_property
    def order(self) -> Indices:
        """The columns, group by group."""
        return np.argsort(self.codes, kind="stable")

    @cached_property
    def sizes(self) -> Indices:
        return np.bincount(self.codes)

    @cached_property
    def starts(self) -> Indices:
        """Where each group begins in `order`."""
        return np.cumsum(self.sizes) - self.sizes

    def by_column(self, names: Any) -> Any:
        """Return each column's label: as a Series if the columns have names, else as an array."""
        import pandas as pd

        labels = pd.Series([self.labels[code] for code in self.codes], names, name="group")
        return labels.to_numpy() if names is None else labels

    def members(self, group: int) -> Indices:
        return self.order[self.starts[group] : self.starts[group] + self.sizes[group]]

    def wanted(self, blocks: Blocks | None) -> Flags:
        """Return a symmetric K x K mask of the blocks to average. Its diagonal is False."""
        wanted = np.full((len(self), len(self)), blocks is None)
        if blocks is not None:
            first, second = self.listed(blocks).T
            wanted[first, second] = wanted[second, first] = True
        np.fill_diagonal(wanted, False)
        return wanted

    def listed(self, blocks: Blocks) -> Indices:
        """Return the distinct blocks as sorted pairs of group codes, the lower code first."""
        places, found = {label: place for place, label in enumerate(self.labels)}, set()
        for block in blocks:
            pair = [] if isinstance(block, str) or not isinstance(block, Iterable) else list(block)
            if len(pair) != 2:
                raise ValueError(f"blocks must list pairs of group labels, but holds {block!r}.")
            for label in pair:
                if label not in places:
                    raise ValueError(f"blocks names {label!r}, which is not one of the groups.")
            first, second = places[pair[0]], places[pair[1]]
            if first == second:
                raise ValueError(
                    f"blocks pairs {pair[0]!r} with itself. A group's own pairs are never averaged."
                )
            found.add((min(first, second), max(first, second)))
        return np.array(sorted(found), np.intp).reshape(-1, 2)
