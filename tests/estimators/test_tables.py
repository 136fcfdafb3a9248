"""Tables of other libraries, and the limits of the process."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from scipy import sparse

import blocktau as bt
from blocktau import _limits as limits
from tests.reference import assert_close, sample

FRAME = pd.DataFrame(sample(40, 4, "mixed"), columns=list("abcd"))


@pytest.mark.parametrize("library", ["arrow", "polars"])
def test_column_names_and_large_integers_are_kept(library):
    make = pa.table if library == "arrow" else pytest.importorskip("polars").DataFrame
    table, groups = make(FRAME.to_dict("list")), {"d": 1, "c": 1, "b": 0, "a": 0}
    assert bt.kendall_matrix(table, groups).equals(bt.kendall_matrix(FRAME, groups))
    assert bt.rolling_kendall(table, 9).equals(bt.rolling_kendall(FRAME, 9))
    assert list(bt.find_groups(table).index) == list("abcd")
    assert_close(bt.cross_kendall(table, table["a"]), bt.kendall_matrix(FRAME)["a"])
    large = make({"x": [2**60, 2**60 + 1, None, 2**60 + 2], "y": [1, 2, 0, 3]})
    assert bt.kendall_matrix(large).loc["x", "y"] == 1


@pytest.mark.parametrize("kind", [sparse.csr_matrix, sparse.coo_array])
def test_a_sparse_matrix_is_its_dense_one(kind):
    counts = np.random.default_rng(0).poisson(0.7, (50, 6))
    assert_close(bt.kendall_matrix(kind(counts)), bt.kendall_matrix(counts))
    assert_close(bt.kendall_test(kind(counts), counts[:, 0]).n, 50)


def test_auto_groups_are_the_found_ones_wherever_groups_are_taken():
    X = sample(200, 6) + np.repeat(sample(200, 2, seed=1) * [2, -2], 3, axis=1)
    found, z = bt.find_groups(X), np.linspace(0, 1, 200)
    assert found.tolist() == [0, 0, 0, 1, 1, 1]
    for call in [
        lambda g: bt.kendall_matrix(X, g),
        lambda g: bt.intergroup_tau(X, g).tau,
        lambda g: bt.conditional_kendall_matrix(X, z, 0.5, bandwidth=1, groups=g),
        lambda g: bt.conditional_intergroup_tau(X, z, 0.5, g, bandwidth=1).tau,
        lambda g: bt.ewm_kendall(X, 9, g),
        lambda g: bt.structure_test(X, g, rng=0).statistic,
        lambda g: bt.risk.elliptical_var(X / 100, groups=g).var,
    ]:
        assert_close(call("auto"), call(found))
    with pytest.raises(ValueError, match="needs the observations"):
        bt.average_blocks(np.eye(6), "auto")


@pytest.mark.parametrize(
    ("own", "files"),
    [
        (
            "0::/slurm/job_7/step_0",
            {
                "slurm/job_7/step_0/memory.max": "max",
                "slurm/job_7/memory.max": "1000",
                "slurm/job_7/memory.current": "700",
                "slurm/job_7/memory.stat": "anon 500\ninactive_file 200",
                "slurm/job_7/step_0/cpu.max": "max 100000",
                "slurm/cpu.max": "150000 100000",
            },
        ),
        (
            "4:memory:/job\n2:cpu,cpuacct:/job",
            {
                "memory/job/memory.limit_in_bytes": "1000",
                "memory/job/memory.usage_in_bytes": "500",
                "cpu/cpu.cfs_quota_us": "-1",
                "cpu/job/cpu.cfs_quota_us": "200000",
                "cpu/job/cpu.cfs_period_us": "100000",
            },
        ),
    ],
    ids=["v2", "v1"],
)
def test_a_jobs_cgroup_limits_memory_and_cores(own, files, tmp_path, monkeypatch):
    for name, text in (files | {"own": own}).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    monkeypatch.setattr(limits, "OWN_CGROUPS", tmp_path / "own")
    monkeypatch.setattr(limits, "CGROUP_ROOT", tmp_path)
    assert (limits.available_bytes(), limits.cpu_quota.__wrapped__()) == (500, 2)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces ulimit -v")
def test_ulimit_gets_a_refusal_and_one_thread():
    code = """
import resource, numpy as np, psutil
from blocktau import kendall_matrix, kernels
resource.setrlimit(resource.RLIMIT_AS, (psutil.Process().memory_info().vms + 10**8,) * 2)
print(kernels.thread_count(None))
kendall_matrix(np.zeros((3, 5000)))
"""
    beside_package = Path(limits.__file__).parents[1]  # so that it need not be installed
    done = subprocess.run(
        [sys.executable, "-c", code], cwd=beside_package, capture_output=True, text=True
    )
    assert done.stdout == "1\n" and "needs 0.20 GB of memory" in done.stderr
