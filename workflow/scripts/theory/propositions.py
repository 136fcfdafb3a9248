"""The paper's section 2.2 against the eigenvalues of the matrices that it describes."""

from itertools import product
from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import brentq

import blocktau.theory as theory
from blocktau._types import Floats
from blocktau.storage import write_facts
from scripts.job import running

SIZES = [(2, 2), (3, 3), (2, 6), (8, 5)]
RHOS = np.linspace(-0.9, 0.9, 19).round(1)
# Settings on the boundary itself are singular, and rounding would decide them.
BOUNDARY = 1e-9


def block_matrix(sizes: tuple[int, ...], rho: Floats) -> Floats:
    groups = np.repeat(np.arange(len(sizes)), sizes)
    return np.where(np.eye(len(groups)), 1, rho[..., groups[:, None], groups])


def smallest_eigenvalue(b1: int, b2: int, rho1: Any, rho2: Any, rho3: Any) -> Any:
    rho = np.moveaxis(np.array([[rho1, rho3], [rho3, rho2]]), (0, 1), (-2, -1))
    return np.linalg.eigvalsh(block_matrix((b1, b2), rho))[..., 0]


def grid() -> pd.DataFrame:
    """Every setting, with its smallest eigenvalue and what each condition says of it."""
    tables = []
    for b1, b2 in SIZES:
        r1, r2, r3 = np.array(list(product(RHOS, repeat=3))).T
        cross = b1 * b2 - b1 - b2 + 1
        margin = cross * r1 * r2 - b1 * b2 * r3**2 + (b2 - 1) * r2 + (b1 - 1) * r1 + 1
        with np.errstate(divide="ignore", invalid="ignore"):
            least_r1 = (b1 * b2 * r3**2 - (b2 - 1) * r2 - 1) / (cross * r2 + b1 - 1)
        columns = {
            "b1": b1,
            "b2": b2,
            "rho1": r1,
            "rho2": r2,
            "rho3": r3,
            "margin": margin,
            "eigenvalue": smallest_eigenvalue(b1, b2, r1, r2, r3),
            "two_bounds": (r1 > least_r1) & (r2 > -(b1 - 1) / cross + BOUNDARY),
            "mended": (1 + (b1 - 1) * r1 > 0)
            & ((1 + (b1 - 1) * r1) * (1 + (b2 - 1) * r2) > b1 * b2 * r3**2),
        }
        tables.append(pd.DataFrame(columns))
    table = pd.concat(tables, ignore_index=True)
    return table[(table["margin"].abs() > BOUNDARY) & (table["eigenvalue"].abs() > BOUNDARY)]


def tally(cases: pd.DataFrame, holds: Any) -> dict[str, Any]:
    """How often a statement fails, with its smallest counter-example."""
    failures = cases[~holds]
    ranked = failures.assign(size=failures["b1"] + failures["b2"], between=failures["rho3"].abs())
    example = ranked.nsmallest(1, ["size", "between", "eigenvalue"]).to_dict("records")
    return {"cases": len(cases), "failures": len(failures), "example": next(iter(example), None)}


def proposition_1(table: pd.DataFrame) -> dict[str, Any]:
    definite, satisfied = table["eigenvalue"] > 0, table["margin"] > 0
    geometric = table["rho1"] * table["rho2"] >= table["rho3"] ** 2
    positive = geometric & (table["rho1"] >= 0) & (table["rho2"] >= 0)
    return {
        "as_printed": tally(table, satisfied == definite),
        "mended": tally(table, table["mended"] == definite),
        "two_bounds": tally(table[table["two_bounds"]], satisfied[table["two_bounds"]]),
        "geometric_mean": tally(table[geometric], satisfied[geometric]),
        "geometric_mean_if_positive": tally(table[positive], (satisfied & definite)[positive]),
    }


def lowest_between(sizes: tuple[int, ...], within: Floats) -> float:
    """The correlation between all groups at which the smallest eigenvalue reaches zero."""

    def smallest(between: float) -> float:
        rho = np.where(np.eye(len(sizes)), within, between)
        return float(np.linalg.eigvalsh(block_matrix(sizes, rho))[0])

    return float(brentq(smallest, -1.001, 0, xtol=1e-12))


def boundaries() -> dict[str, Any]:
    several = [(2, 5), (3, 1, 4), (2, 2, 6, 3), (4,) * 7]
    levels = [0, 0.3, 0.9, 1 - 1e-9]
    return {
        "exchangeable": [
            {"p": p, "found": lowest_between((1,) * p, np.zeros(p)), "stated": -1 / (p - 1)}
            for p in (2, 3, 10, 50)
        ],
        "proposition_2": [
            {
                "groups": len(sizes),
                "found": min(
                    lowest_between(sizes, np.resize(w, len(sizes)))
                    for w in product(levels, repeat=2)
                ),
                "stated": theory.lowest_intergroup_correlation(len(sizes)),
            }
            for sizes in several
        ],
        "large_blocks": [
            {
                "size": b,
                "found": lowest_between((b, b), np.array([0.3, 0.6])),
                "stated": -(0.18**0.5),
            }
            for b in (2, 20, 200)
        ],
        "near_minus_one": [
            {
                "size": b,
                "rho": -0.999,
                "eigenvalue": smallest_eigenvalue(b, b, 0.999, 0.999, -0.999).item(),
            }
            for b in (2, 20, 200)
        ],
    }


if __name__ == "__main__":
    with running(globals()) as job:
        write_facts(proposition_1(grid()) | boundaries(), job.output("facts"))
