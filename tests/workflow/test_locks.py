"""The launcher clears a lock only if it knows that its run is dead."""

import errno
import fcntl
import os
import socket
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from blocktau.report._publishing import RECORD, drafting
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


@pytest.fixture
def on_nfs(monkeypatch):
    """There, flock(2) says, a file must be open for writing to be locked exclusively."""
    flock = fcntl.flock

    def strict(file, operation):
        is_read_only = fcntl.fcntl(file, fcntl.F_GETFL) & os.O_ACCMODE == os.O_RDONLY
        if operation & fcntl.LOCK_EX and is_read_only:
            raise OSError(errno.EBADF, "Bad file descriptor")
        flock(file, operation)

    monkeypatch.setattr(fcntl, "flock", strict)


def test_a_dead_runs_lock_is_cleared_on_nfs(tmp_path, on_nfs):
    for folder in ("locks", "runs"):
        (tmp_path / folder).mkdir()
    (tmp_path / f"runs/{HERE}-1").touch()
    clear_dead_lock(tmp_path)
    assert not (tmp_path / "locks").exists()


def test_reports_in_one_folder_take_turns_on_nfs(tmp_path, on_nfs):
    def write(name):
        with drafting(tmp_path) as draft:
            (draft / RECORD).write_text(name)
            time.sleep(0.01)
            return (draft / RECORD).read_text()

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(write, "abcdefgh")) == list("abcdefgh")
    assert [path.name for path in tmp_path.iterdir()] == [RECORD]


def test_a_job_that_never_started_is_not_blamed_on_memory(tmp_path):
    error = {"log": [str(tmp_path / "job.log")], "rule_msg": None, "rule_name": "shard"}
    assert "check the account" in failure(error)
    (tmp_path / "job.log").touch()
    assert "memory or disk" in failure(error)
