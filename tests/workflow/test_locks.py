"""The launcher clears a lock only if it knows that its run is dead."""

import fcntl
import socket

import pytest

from launcher.console import failure
from launcher.locks import clear_dead_lock

HERE = socket.gethostname()


@pytest.mark.parametrize(
    ("records", "is_cleared"),
    [
        ([f"{HERE}-1"], True),
        ([f"{HERE}-1", f"{HERE}-live"], False),
        ([f"{HERE}-1", "another-login-node-1"], False),
        ([], False),  # the lock of some other workflow
    ],
)
def test_a_lock_outlives_every_doubt(tmp_path, records, is_cleared):
    for name in ("locks/0.output.lock", *(f"runs/{record}" for record in records)):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).touch()
    live = tmp_path / f"runs/{HERE}-live"
    with (live if live.exists() else tmp_path / "other").open("w") as file:
        fcntl.flock(file, fcntl.LOCK_SH)
        clear_dead_lock(tmp_path)
    assert (tmp_path / "locks").exists() != is_cleared


def test_a_job_that_never_started_is_not_blamed_on_memory(tmp_path):
    error = {"log": [str(tmp_path / "job.log")], "rule_msg": None, "rule_name": "shard"}
    assert "check the account" in failure(error)
    (tmp_path / "job.log").touch()
    assert "memory or disk" in failure(error)
