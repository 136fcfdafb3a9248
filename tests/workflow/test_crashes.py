import os
import resource
import signal
import subprocess
import time

import pytest

SUMMARY = "out/summaries/taus.csv"


def in_shards(checkout, size):
    checkout.edit_config(
        lambda c: c["experiments"]["taus"].update(replications=1200, shard_size=size)
    )
    return checkout


@pytest.fixture(scope="module")
def undisturbed(built, shared):
    """The summary from one shard, in one go."""
    checkout = shared("calm", lambda folder: in_shards(built.copy(folder), 1200).run(SUMMARY))
    return (checkout.folder / SUMMARY).read_bytes()


def test_a_killed_run_resumes_with_its_finished_shards_and_a_live_one_keeps_its_lock(
    checkout, undisturbed
):
    in_shards(checkout, 200)
    with checkout.start(
        SUMMARY, "--cores", "1", stdout=subprocess.DEVNULL, start_new_session=True
    ) as first:
        try:
            while len(shards := list(checkout.folder.glob("out/shards/taus/[0-9]*00.npy"))) < 4:
                assert first.poll() is None
                time.sleep(0.02)
            os.killpg(first.pid, signal.SIGSTOP)
            assert "cannot be locked" in checkout.run(SUMMARY, launcher=True, succeeds=False)
        finally:
            os.killpg(first.pid, signal.SIGKILL)
    finished = dict(sorted((shard.stat().st_mtime_ns, shard) for shard in shards)[:-1])
    checkout.run(SUMMARY, "--dry-run")
    assert any((checkout.folder / ".snakemake/locks").iterdir())

    checkout.run(SUMMARY, "--cores", "2", launcher=True)
    assert (checkout.folder / SUMMARY).read_bytes() == undisturbed
    assert [shard.stat().st_mtime_ns for shard in finished.values()] == list(finished)


def test_a_failed_write_leaves_no_part_of_an_output(checkout, undisturbed):
    def no_room():
        resource.setrlimit(resource.RLIMIT_FSIZE, (200_000, 200_000))

    assert "blocktau:" in in_shards(checkout, 600).run(SUMMARY, succeeds=False, preexec_fn=no_room)
    assert [path.name for path in (checkout.folder / "out/shards/taus").iterdir()] == ["0-100.npy"]
    checkout.run(SUMMARY)
    assert (checkout.folder / SUMMARY).read_bytes() == undisturbed
