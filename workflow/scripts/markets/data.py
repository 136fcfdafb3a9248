"""The returns, windows and groups that the risk rules share."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from blocktau.storage import read_facts


def cut(returns: pd.DataFrame, window: dict[str, Any]) -> pd.DataFrame:
    return returns.loc[window["first"] : window["last"]]


@dataclass(frozen=True)
class MarketData:
    """`groups` names the assets that the estimation window can fit, in the order of the columns."""

    returns: pd.DataFrame
    windows: dict[str, dict[str, Any]]
    groups: dict[str, str]

    @classmethod
    def read(cls, inputs: Any) -> "MarketData":
        groups = read_facts(inputs.groups)["groups"]
        return cls(pd.read_parquet(inputs.returns), read_facts(inputs.windows), groups)

    def window(self, name: str) -> pd.DataFrame:
        return cut(self.returns, self.windows[name])[list(self.groups)]
