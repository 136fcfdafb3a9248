"""Packs a run into one zip file, from which `blocktau verify` works and the study can be rerun."""

import json
import platform
from importlib.metadata import distributions
from pathlib import Path

import yaml

from plan.paths import source_files
from scripts.job import running
from verification.runs import Run
from verification.sharing import is_shareable, write_zip

README = """This archive holds one run of the blocktau study, without any prices.

results/          the PDFs, the verdicts (claims.csv), the tables and the figures
config.yaml       every setting of the run; results/provenance.json adds the commit and the machine
environment.txt   the version of Python and of every package
source/           the code of the library and of the study
own/              the files of any models and estimators that config.yaml names as file.py:function

To check it, install the library with `pip install ./source`, and then run `blocktau verify .`.
To repeat the run: source/run all supplement --configfile config.yaml
"""


def is_kept(name: str) -> bool:
    """Parquet and NumPy files hold prices or what was computed from each day's."""
    return is_shareable(name, {}) and Path(name).suffix in (".csv", ".json", ".pdf")


def environment() -> str:
    packages = {f"{found.name}=={found.version}" for found in distributions()}
    return "\n".join(
        [f"# Python {platform.python_version()}", *sorted(packages, key=str.lower), ""]
    )


def contents(out: Path, declared: list[Path]) -> dict[str, bytes]:
    inside = [path.relative_to(out).as_posix() for path in declared if path.is_relative_to(out)]
    names = filter(is_kept, {*inside, *Run.at(out).files})
    config = json.loads((out / "provenance.json").read_bytes())["config"]
    return {
        "README.txt": README.encode(),
        "config.yaml": yaml.safe_dump(config, sort_keys=False, allow_unicode=True).encode(),
        "environment.txt": environment().encode(),
        **{f"results/{name}": (out / name).read_bytes() for name in names},
        **{f"source/{name}": file.read_bytes() for name, file in source_files().items()},
    }


if __name__ == "__main__":
    with running(globals()) as job:
        out = Path(job.declared.archive).parent
        own = {f"own/{Path(file).name}": Path(file).read_bytes() for file in job.params.own}
        write_zip(job.output("archive"), contents(out, list(map(Path, job.data))) | own)
