import pytest
from hypothesis import HealthCheck, settings

from blocktau.kernels import available_instruction_sets, methods, tiny

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(params=available_instruction_sets())
def simd(request, monkeypatch):
    monkeypatch.setenv("BLOCKTAU_SIMD", request.param)
    return request.param


@pytest.fixture
def planned(monkeypatch):
    """Even tiny work is planned by the cost models, so that a test can steer it."""
    monkeypatch.setattr(tiny, "MOST_STEPS", 0)


@pytest.fixture
def force(monkeypatch, planned):
    as_shipped = methods.METHODS

    def only(name):
        """Unless this instruction set lacks it, or it does not apply to the data."""

        def priced(method):
            factor = 1e-9 if method.name == name else 1
            return method._replace(seconds=lambda *work: factor * method.seconds(*work))

        monkeypatch.setattr(methods, "METHODS", list(map(priced, as_shipped)))

    return only


@pytest.fixture(params=["gram", "merging", "counting"])
def method(request, force):
    force(request.param)
