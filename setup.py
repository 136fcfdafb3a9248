"""The compiled extension. Everything else about the package is in pyproject.toml."""

from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

KERNELS = Path("src/blocktau/kernels")


def files(pattern: str) -> list[str]:
    return sorted(path.as_posix() for path in KERNELS.glob(pattern))


native = Extension(
    "blocktau.kernels._native",
    sources=files("_native.pyx") + files("simd/*.c"),
    depends=files("simd/*.h") + files("native/*.pxi"),
    include_dirs=[KERNELS.as_posix()],
    # No -march=native: the instruction set is chosen at run time. No fused multiply-add: it would
    # make the last bit of a result depend on that choice.
    extra_compile_args=["-O3", "-g0", "-ffp-contract=off", "-Wno-psabi"],
    # One binary, under one file name, serves every Python from 3.11.
    define_macros=[("Py_LIMITED_API", "0x030B0000")],
    py_limited_api=True,
)

setup(
    ext_modules=cythonize([native], build_dir="build/cython", quiet=True),
    options={"bdist_wheel": {"py_limited_api": "cp311"}},
)
