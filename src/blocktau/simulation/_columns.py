"""The columns of a summary and of its contrasts."""

from collections.abc import Collection

from blocktau.simulation._design import Design
from blocktau.simulation._terms import means_for
from blocktau.simulation._values import WARNED

OF_ERRORS = ("bias", "variance", "mse")


def contrasts_for(names: Collection[str]) -> list[str]:
    differences = [f"{measure}_difference" for measure in ("bias", *means_for(names))]
    return ["log_mse_ratio", "log_variance_ratio", *differences]


def require_distinct_columns(design: Design, names: Collection[str]) -> None:
    """Refuse settings and values whose names would put two things into one column."""
    measures = [*OF_ERRORS, *means_for(names), *contrasts_for(names)]
    columns = [
        *dict.fromkeys(key for cell in design.cells for key in cell.values),
        *("estimator", "versus", "replications", "scope", "undefined"),
        *(f"{measure}{end}" for measure in measures for end in ("", "_se")),
        *(f"undefined_{measure}" for measure in means_for(names)),
        *(["warned"] if WARNED in names else []),
    ]
    if twice := [column for column in columns if columns.count(column) > 1]:
        is_setting = any(twice[0] in cell.values for cell in design.cells)
        culprit = f"setting {twice[0]}" if is_setting else f"value {twice[0].removeprefix('mean_')}"
        raise ValueError(f"Two columns of the summary would be {twice[0]}. Rename the {culprit}.")
