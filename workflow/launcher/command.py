"""Starts Snakemake on the study, with the arguments that were typed."""

import argparse
import io
import os
import shutil
import sys
from contextlib import redirect_stderr
from pathlib import Path

from platformdirs import user_cache_path
from snakemake.cli import args_to_api, parse_args
from snakemake.common.configfile import load_configfile
from snakemake.exceptions import WorkflowError, print_exception
from snakemake.utils import available_cpu_count

from blocktau._limits import cpu_quota
from launcher import console
from launcher.locks import clear_dead_lock
from plan.arguments import with_repeats_joined
from plan.disk import write_trouble

STUDY = Path(__file__).resolve().parents[2]
PATH_OPTIONS = ("--configfile", "--configfiles", "--profile", "--workflow-profile")


def located(path: str, typed_in: Path) -> str:
    """Resolve a path in the folder where the command was typed, or else in the study's folder."""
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
    said = io.StringIO()  # the names of the profiles, unless parsing fails
    try:
        with redirect_stderr(said):
            return parse_args([f"--snakefile={STUDY / 'Snakefile'}", *arguments])
    except SystemExit:
        sys.stderr.writelines(said.getvalue().splitlines(keepends=True)[-1:])
        raise


def check_config_files(paths: list[Path]) -> None:
    for path in paths:
        if not path.is_file():
            hint = " Put targets before --configfile." if not path.suffix else ""
            sys.exit(f"blocktau: There is no config file {path}.{hint}")
        try:
            load_configfile(path)
        except WorkflowError as error:
            sys.exit(f"blocktau: {path}: {error}")


def launch(arguments: list[str]) -> int:
    typed_in = Path(os.environ.setdefault("BLOCKTAU_CALLED_FROM", str(Path.cwd())))
    passed_on = [argument for argument in arguments if argument not in ("--quick", "--plan")]
    if "--plan" in arguments:
        passed_on += ["--dry-run"]
    parser, args = parsed(with_paths_located(with_repeats_joined(passed_on), typed_in))
    quick = [STUDY / "workflow/quick.yaml"] if "--quick" in arguments else []
    args.configfile = [*quick, *map(Path, args.configfile or [])]
    check_config_files(args.configfile)
    if args.cores is None and args.executor in (None, "local") and args.jobs is None:
        args.cores = int(min(available_cpu_count(), cpu_quota()))

    folder = Path(args.directory or ".")
    if trouble := write_trouble(state := folder / ".snakemake"):
        sys.exit(f"blocktau: {trouble}")
    state.mkdir(parents=True, exist_ok=True)
    if args.unlock:  # the user knows that no run is alive, on any machine
        shutil.rmtree(state / "runs", ignore_errors=True)
    elif not args.dryrun:
        clear_dead_lock(state)
    if write_trouble(user_cache_path()):  # Snakemake needs a cache, usually in the home folder
        os.environ["XDG_CACHE_HOME"] = str(state.resolve() / "cache")
    if "--plan" in arguments or not (args.dryrun or args.verbose or args.logger):
        mode = "progress" if args.quiet is None else "quiet"
        if args.dryrun or args.touch:
            mode = "errors"
        # With --quiet, Snakemake would not tell our logger that jobs have finished.
        args.logger, args.quiet = [console.register(mode)], None
    try:
        succeeded = args_to_api(args, parser)
    except Exception as error:
        print_exception(error)
        succeeded = False
    if not succeeded and (trouble := write_trouble(state)):
        print(f"blocktau: {trouble}", file=sys.stderr)
    return 0 if succeeded else 1
