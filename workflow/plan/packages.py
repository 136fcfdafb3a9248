"""The packages that jobs need: whether they are installed, and at which versions."""

import shlex
import sys
from collections.abc import Iterable
from functools import cache
from importlib.metadata import PackageNotFoundError, version
from importlib.util import find_spec

from plan.paths import HOME, INSTALLED

# The name to import, and the name to install.
FOR_JOBS = {
    "arch": "arch",
    "chardet": "chardet",
    "exchange_calendars": "exchange-calendars",
    "lazy_loader": "lazy-loader",
    "matplotlib": "matplotlib",
    "numpy": "numpy",
    "openpyxl": "openpyxl",
    "pandas": "pandas",
    "psutil": "psutil",
    "pyarrow": "pyarrow",
    "scipy": "scipy",
    "sklearn": "scikit-learn",
    "typst": "typst",
    "xlrd": "xlrd",
}
FOR_BUILD = {"Cython": "cython", "setuptools": "setuptools"}
FOR_DOWNLOAD = {"yfinance": "yfinance"}


@cache
def installed(package: str) -> str | None:
    try:
        return version(package)
    except PackageNotFoundError:
        return None


def versions(modules: Iterable[str]) -> dict[str, str | None]:
    packages = sorted(FOR_JOBS[module] for module in modules if module in FOR_JOBS)
    return {"python": "{}.{}".format(*sys.version_info)} | {p: installed(p) for p in packages}


def missing_packages(downloads: bool) -> str | None:
    """What is missing, with the line that installs it."""
    needed = FOR_JOBS | ({} if INSTALLED else FOR_BUILD) | (FOR_DOWNLOAD if downloads else {})
    if not (missing := [package for module, package in needed.items() if not find_spec(module)]):
        return None
    wanted = missing if INSTALLED else ["-r", str(HOME / "envs/requirements.txt")]
    line = shlex.join([sys.executable, "-m", "pip", "install", *wanted])
    if not find_spec("pip"):
        line = f"{shlex.quote(sys.executable)} -m ensurepip && {line}"
    return f"The study needs {', '.join(missing)}, which this Python lacks. Run:\n  {line}"
