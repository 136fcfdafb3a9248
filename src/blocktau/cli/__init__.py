"""The `blocktau` command."""

from blocktau.cli._commands import main

__all__ = ["main"]
