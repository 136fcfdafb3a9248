"""Where the study's sources are, and where what is built or fetched from them goes."""

import os
from pathlib import Path

HOME = Path(__file__).resolve().parents[2]
# An installed study lies inside the library's package, and its kernels are already compiled.
INSTALLED = not (HOME / "src").is_dir()
IN_CHECKOUT = Path.cwd().resolve() == HOME
# Relative paths let a checkout move. Absolute ones escape the `prefix` of a Snakemake module.
ROOT, WORK = (Path(), Path()) if IN_CHECKOUT else (HOME, Path.cwd())

# The folder that holds each of our own packages.
PACKAGES = {
    "scripts": ROOT / "workflow",
    "plan": ROOT / "workflow",
    "verification": ROOT / "workflow",
    "benchmarks": ROOT,
    "blocktau": HOME.parents[1] if INSTALLED else ROOT / "src",
}
ENVIRONMENT = HOME / "envs/conda.yaml"
KERNELS = PACKAGES["blocktau"] / "blocktau/kernels"
# A run from another folder writes nothing into the checkout, which may be read-only.
BUILT_KERNELS = KERNELS if INSTALLED or IN_CHECKOUT else WORK / "build/kernels"
COMPILED_KERNELS = BUILT_KERNELS / "_native.abi3.so"


def files(folder: Path, *patterns: str) -> list[str]:
    return sorted(str(path) for pattern in patterns for path in folder.glob(pattern))


def kernel_sources() -> list[str]:
    return files(KERNELS, "*.pyx", "native/*.pxi", "simd/*.[ch]")


def fetched(name: str) -> Path:
    """A download under resources/: the checkout's if it has one, else the working folder's."""
    shipped = ROOT / "resources" / name
    return shipped if shipped.exists() else WORK / "resources" / name


def import_path() -> list[str]:
    """Return the folders to put on the import path, so that this copy of our packages is used."""
    folders = [ROOT / "workflow"] if INSTALLED else PACKAGES.values()
    return list(dict.fromkeys(str(folder.resolve()) for folder in folders))


def job_variables(with_conda: bool = False) -> dict[str, str]:
    inherited = filter(None, [os.environ.get("PYTHONPATH")])
    return {
        "PYTHONPATH": os.pathsep.join([*import_path(), *inherited]),
        "BLOCKTAU_KERNELS": str(BUILT_KERNELS.resolve()),
        "BLOCKTAU_CONDA": "yes" if with_conda else "",
    }
