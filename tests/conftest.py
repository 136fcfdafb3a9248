import pytest
from hypothesis import HealthCheck, settings

from blocktau.kernels import available_instruction_sets

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(params=["portable", "avx2", "avx512"])
def simd(request, monkeypatch):
    if request.param not in available_instruction_sets():
        pytest.skip(f"this CPU cannot run {request.param}")
    monkeypatch.setenv("BLOCKTAU_SIMD", request.param)
    return request.param
