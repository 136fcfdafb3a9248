import pytest

from tests.workflow.checkout import Checkout


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    checkout = Checkout.with_small_study(tmp_path_factory.mktemp("study") / "path with spaces")
    checkout.printed = checkout.run(launcher=True)
    return checkout


@pytest.fixture
def checkout(built, tmp_path):
    return built.copy(tmp_path / "another path")
