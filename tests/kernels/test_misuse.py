"""A wrong call gets an error, and never reaches the compiled loops."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import blocktau
from blocktau.kernels import pair_by_pair, rank_columns


@pytest.mark.parametrize("shape", [(50, 3), (3, 5000), (3, 49), (4, 50), (150,)])
def test_columns_of_the_wrong_shape_are_not_ranked(shape):
    with pytest.raises(ValueError, match=r"the shape \(3, 50\), and not"):
        rank_columns(lambda part: np.zeros(shape), 50, 3)


@pytest.mark.parametrize(
    ("first", "second", "weights"),
    [([0], [3], None), ([-1], [1], None), ([0, 1], [2], None), ([0], [1], np.ones((1, 9)))],
)
def test_pairs_and_weights_must_fit_the_columns(first, second, weights):
    with pytest.raises(ValueError, match="must"):
        pair_by_pair(np.zeros((3, 50)), np.array(first), np.array(second), weights)


def test_an_import_without_compiled_kernels_says_how_to_build_them(tmp_path):
    unbuilt = shutil.ignore_patterns("*.so", "_study")
    shutil.copytree(Path(blocktau.__file__).parent, tmp_path / "blocktau", ignore=unbuilt)
    done = subprocess.run(
        [sys.executable, "-c", "from blocktau import kendall_matrix"],
        cwd=tmp_path,
        env=os.environ | {"BLOCKTAU_KERNELS": ""},
        capture_output=True,
        text=True,
    )
    assert "./run kernels" in done.stderr.splitlines()[-1]
