"""Chooses the command. Each loads only when it is chosen, since each needs its own packages."""

import argparse
import sys
from importlib import import_module

from blocktau import __version__

COMMANDS = {
    "reproduce": "rebuild the paper, into results/ under this folder",
    "risk": "print the next day's Value at Risk of your prices, and write its report",
    "verify": "compare a run of the study with the reference results, or with another run",
}


def main(arguments: list[str] | None = None) -> None:
    arguments = sys.argv[1:] if arguments is None else arguments
    parser = argparse.ArgumentParser(prog="blocktau")
    parser.add_argument("--version", action="version", version=__version__)
    commands = parser.add_subparsers(dest="command", required=True)
    for name, purpose in COMMANDS.items():
        commands.add_parser(name, help=purpose)
    command = parser.parse_args(arguments[:1]).command
    sys.exit(import_module(f"blocktau.cli._{command}").main(arguments[1:]))
