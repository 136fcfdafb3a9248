"""The compiled extension, and the study inside the wheel. All else is in pyproject.toml."""

import os
import shutil
import sys
import sysconfig
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.command.build_py import build_py

KERNELS = Path("src/blocktau/kernels")
# What is not the library in this list is the study, which `blocktau reproduce` runs.
SOURCES = Path("workflow/sources.txt")


if sysconfig.get_config_var("Py_GIL_DISABLED"):
    sys.exit("blocktau: The kernels need a Python with the GIL, and this one is free-threaded.")


def files(pattern: str) -> list[str]:
    return sorted(path.as_posix() for path in KERNELS.glob(pattern))


class CompileSideBySide(build_ext):
    """setuptools would compile the sources of one extension one after the other."""

    def build_extensions(self) -> None:
        compile_all = self.compiler.compile

        def side_by_side(sources: list[str], **options: object) -> list[str]:
            with ThreadPoolExecutor(os.cpu_count()) as pool:
                return list(pool.map(lambda source: compile_all([source], **options)[0], sources))

        self.compiler.compile = side_by_side
        super().build_extensions()


class BuildWithStudy(build_py):
    def run(self) -> None:
        super().run()
        if self.editable_mode:
            return
        study = Path(self.build_lib, "blocktau/_study")
        shutil.rmtree(study, ignore_errors=True)
        for file in map(Path, SOURCES.read_text("utf-8").splitlines()):
            # An archive may lack the reference results.
            if file.parts[0] != "src" and file.exists():
                (study / file).parent.mkdir(parents=True, exist_ok=True)
                shutil.copy(file, study / file)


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
    cmdclass={"build_ext": CompileSideBySide, "build_py": BuildWithStudy},
    ext_modules=cythonize([native], build_dir="build/cython", quiet=True),
    options={"bdist_wheel": {"py_limited_api": "cp311"}},
)
