"""`blocktau verify`: compares a run of the study with the reference results, or another run."""

import argparse
import os
import sys
from pathlib import Path
from zipfile import BadZipFile

from blocktau.cli._study import put_study_on_path


def located(path: Path) -> Path:
    """./run works in the checkout, but a path that exists where it was typed means that one."""
    typed = Path(os.environ.get("BLOCKTAU_CALLED_FROM", "")) / path.expanduser()
    return typed if typed.exists() else path.expanduser()


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="blocktau verify",
        description="Check a run's files against its own checksums, and compare its verdicts and "
        "tables with the reference results. The exit code is 0 if no fault is found, and else 1.",
    )
    about = "the run's folder, or its archive (default: results)"
    parser.add_argument(
        "results", nargs="?", default="results", type=Path, metavar="RESULTS", help=about
    )
    parser.add_argument(
        "--against", type=Path, metavar="FOLDER", help="another run to compare with"
    )
    parser.add_argument("--all", action="store_true", help="do not shorten long lists of files")
    options = parser.parse_args(arguments)
    put_study_on_path()
    from verification.comparison import CheckedRun, Comparison
    from verification.runs import Run, reference_for

    try:
        run = CheckedRun.of(Run.at(located(options.results)))
        other = Run.at(located(options.against)) if options.against else reference_for(run.config)
        comparison = Comparison(run, CheckedRun.of(other))
    except (ValueError, OSError, BadZipFile) as error:
        sys.exit(f"blocktau: {error}")
    print(*comparison.lines(options.all), sep="\n")
    against = f"the reference results of a {other.place.name} run"
    if options.against:
        against = f"the run in {other.place.resolve()}"
    if comparison.tables:
        verdict = "agrees" if comparison.agrees else "does NOT agree"
        print(f"{options.results} {verdict} with {against}.")
    else:
        verdict = "is intact" if comparison.agrees else "is NOT intact"
        print(
            f"{options.results} {verdict}. It shares no table with {against}, so none was "
            "compared. Name another run of the same study with --against."
        )
    is_in_vain = options.against and not comparison.tables
    return 0 if comparison.agrees and not is_in_vain else 1
