"""`blocktau verify`: compares a run of the study with the reference results, or another run."""

import argparse
import sys
from pathlib import Path

from blocktau.cli._study import put_study_on_path


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="blocktau verify",
        description="Compare the verdicts and tables of a run of the study with the reference "
        "results. The exit code is 0 if they agree, and 1 if they do not or cannot be compared.",
    )
    about = "the run's folder, or its archive.zip (default: results)"
    parser.add_argument(
        "results", nargs="?", default="results", type=Path, metavar="RESULTS", help=about
    )
    parser.add_argument(
        "--against", type=Path, metavar="FOLDER", help="another run to compare with"
    )
    options = parser.parse_args(arguments)
    put_study_on_path()
    from verification.comparison import compare
    from verification.runs import Run, reference_for

    try:
        run = Run.at(options.results.expanduser())
        other = Run.at(options.against.expanduser()) if options.against else reference_for(run)
        comparison = compare(run, other)
    except (ValueError, OSError) as error:
        sys.exit(f"blocktau: {error}")
    against = options.against or f"the reference results of a {other.place.name} run"
    verdict = "agrees" if comparison.agrees else "does NOT agree"
    print(*comparison.lines(), f"{options.results} {verdict} with {against}.", sep="\n")
    return 0 if comparison.agrees else 1
