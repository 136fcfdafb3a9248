"""The results of the authors' own R packages, on one generated sample."""

import json

import numpy as np
import pytest

import blocktau as bt
from tests.reference import GOLDEN, assert_close

AUTHORS = json.loads((GOLDEN / "authors.json").read_text())
X, GROUPS = np.array(AUTHORS["X"]), AUTHORS["groups"]
BETWEEN = np.triu_indices(3, 1)


def between_groups(matrix):
    firsts = np.unique(GROUPS, return_index=True)[1]
    return matrix[np.ix_(firsts, firsts)][BETWEEN]


@pytest.mark.parametrize("averaging", AUTHORS["KTMatrixEst"])
def test_averaged_taus_are_those_of_elliptcopulas(averaging):
    expected = np.array(AUTHORS["KTMatrixEst"][averaging])[BETWEEN]
    assert_close(between_groups(bt.kendall_matrix(X, GROUPS, averaging=averaging)), expected)


@pytest.mark.parametrize("averaging", AUTHORS["CKTmatrix.kernel"])
def test_conditional_taus_are_those_of_condcopulas(averaging):
    expected = np.array(AUTHORS["CKTmatrix.kernel"][averaging])
    (found,) = bt.conditional_kendall_matrix(
        X,
        AUTHORS["z"],
        [AUTHORS["at"]],
        bandwidth=AUTHORS["bandwidth"],
        groups=GROUPS,
        averaging=averaging,
    )
    if averaging == "naive":
        assert_close(found, expected)
    else:
        assert_close(between_groups(found), expected[BETWEEN])


def test_quantiles_are_those_of_elliptcopulas_generator():
    case = AUTHORS["EllDistrEst"]
    law = bt.risk.RadialLaw.estimate(
        np.array(case["squared_distances"]), case["p"], case["bandwidth"]
    )
    for alpha, expected in case["quantiles"].items():
        assert_close(law.quantile(float(alpha)), expected, 1e-4)
