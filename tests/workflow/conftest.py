import fcntl

import pytest

from tests.workflow.checkout import Checkout


@pytest.fixture(scope="session")
def shared(tmp_path_factory, worker_id):
    """`shared(name, build)` is a checkout that the first worker to ask for it has built."""
    base = tmp_path_factory.getbasetemp()
    common = base if worker_id == "master" else base.parent

    def built_once(name, build):
        folder, finished = common / name, common / f"{name}.finished"
        with (common / f"{name}.lock").open("w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            if not finished.exists():
                assert not folder.exists(), "Another worker has failed to build this study."
                build(folder)
                finished.touch()
        return Checkout(folder)

    return built_once


@pytest.fixture(scope="session")
def built(shared):
    def build(folder):
        printed = Checkout.with_small_study(folder).run("all", "supplement", launcher=True)
        (folder / "printed.txt").write_text(printed)

    checkout = shared("path with spaces", build)
    checkout.printed = (checkout.folder / "printed.txt").read_text()
    return checkout


@pytest.fixture
def checkout(built, tmp_path):
    return built.copy(tmp_path / "another path")
