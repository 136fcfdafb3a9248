"""The `blocktau` command."""
