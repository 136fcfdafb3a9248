"""What an editor is told comes back."""

import pytest

CHECKS = """
from typing import assert_type
import numpy as np, pandas as pd, blocktau as bt
from blocktau._types import Floats

def check(array: Floats, frame: pd.DataFrame) -> None:
    assert_type(bt.kendall_matrix(array, weights=array), Floats)
    assert_type(bt.kendall_matrix(frame, "auto"), pd.DataFrame)
    assert_type(bt.intergroup_tau(frame, [0, 1]).se, pd.DataFrame)
    assert_type(bt.rolling_kendall(array, 5, step=2), Floats)
    assert_type(bt.cross_kendall(frame, frame), pd.DataFrame)
    assert_type(bt.kendall_test(array).pvalue, Floats)
    assert_type(bt.shrunk_kendall(frame).tau, pd.DataFrame)
    assert_type(bt.find_groups(frame), "pd.Series[int]")
"""


def test_an_array_gives_arrays_and_a_frame_gives_frames(tmp_path):
    mypy = pytest.importorskip("mypy.api")
    (tmp_path / "user.py").write_text(CHECKS)
    report, _, status = mypy.run([str(tmp_path / "user.py")])
    assert status == 0, report
