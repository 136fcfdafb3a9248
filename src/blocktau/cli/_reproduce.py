"""blocktau reproduce [--quick] [snakemake arguments]

Rebuilds the paper from raw inputs, into results/ under the current folder.

  --quick   few replications, for a first look, into results/quick/

Any other argument goes to Snakemake: a target such as `risk`, --config seed=2, --configfile FILE,
--dry-run, --cores 4, --profile workflow/profiles/slurm. `snakemake --help` lists them.
"""

import argparse
import io
import os
import sys
from contextlib import redirect_stderr
from pathlib import Path

from blocktau.cli._extras import require_extra
from blocktau.cli._locks import clear_dead_lock

PACKAGE = Path(__file__).resolve().parents[1]
# A wheel carries the study inside the package. In a checkout it is two folders up.
STUDY = PACKAGE / "_study" if (PACKAGE / "_study").is_dir() else PACKAGE.parents[1]
PATH_OPTIONS = ("--configfile", "--configfiles", "--profile", "--workflow-profile")


def located(path: str, typed_in: Path) -> str:
    """Where the command was typed; or else among the study's own files."""
    candidates = (folder / Path(path).expanduser() for folder in (typed_in, STUDY))
    return str(next(filter(Path.exists, candidates), path))


def with_paths_located(arguments: list[str], typed_in: Path) -> list[str]:
    found, option = [], ""
    for argument in arguments:
        name, equals, value = argument.partition("=")
        if argument.startswith("-"):
            option = "" if equals else argument
            if equals and name in PATH_OPTIONS:
                argument = f"{name}={located(value, typed_in)}"
        elif option in PATH_OPTIONS:
            argument = located(argument, typed_in)
            option = option if option.startswith("--config") else ""  # a profile is one word
        found.append(argument)
    return found


def parsed(arguments: list[str]) -> tuple[argparse.ArgumentParser, argparse.Namespace]:
    from snakemake.cli import parse_args

    said = io.StringIO()  # the names of the profiles, unless parsing fails
    try:
        with redirect_stderr(said):
            return parse_args([f"--snakefile={STUDY / 'Snakefile'}", *arguments])
    except SystemExit:
        sys.stderr.writelines(said.getvalue().splitlines(keepends=True)[-1:])
        raise


def check_config_files(paths: list[Path]) -> None:
    from snakemake.common.configfile import load_configfile
    from snakemake.exceptions import WorkflowError

    for path in paths:
        if not path.is_file():
            hint = " Put targets before --configfile." if not path.suffix else ""
            sys.exit(f"blocktau: There is no config file {path}.{hint}")
        try:
            load_configfile(path)
        except WorkflowError as error:
            sys.exit(f"blocktau: {path}: {error}")


def main(arguments: list[str]) -> int:
    if {"-h", "--help"} & {*arguments}:
        print(__doc__)
        return 0
    require_extra("study", "snakemake")
    from snakemake.cli import args_to_api
    from snakemake.exceptions import print_exception

    from blocktau.cli import _console as console

    typed_in = Path(os.environ.setdefault("BLOCKTAU_CALLED_FROM", str(Path.cwd())))
    parser, args = parsed(with_paths_located([a for a in arguments if a != "--quick"], typed_in))
    quick = [STUDY / "workflow/quick.yaml"] if "--quick" in arguments else []
    args.configfile = [*quick, *map(Path, args.configfile or [])]
    check_config_files(args.configfile)
    if args.cores is None and args.executor in (None, "local") and args.jobs is None:
        from snakemake.utils import available_cpu_count

        args.cores = available_cpu_count()

    folder = Path(args.directory or ".")
    try:
        (folder / ".snakemake").mkdir(parents=True, exist_ok=True)
        if not args.dryrun:
            clear_dead_lock(folder / ".snakemake")
    except OSError as error:
        sys.exit(
            f"blocktau: Cannot write to {folder.resolve()}: {error.strerror}. Type the command in "
            "a folder of your own."
        )
    if not (args.dryrun or args.verbose or args.logger):
        # A quiet Snakemake would keep from the console that jobs have finished.
        args.logger, args.quiet = [console.register(quiet=args.quiet is not None)], None
    try:
        succeeded = args_to_api(args, parser)
    except Exception as error:
        print_exception(error)
        return 1
    return 0 if succeeded else 1
