"""The options that say how to read a user's files."""

import argparse
from collections.abc import Callable
from typing import Any

# The other files, each with the options that it has beyond those of every file.
OTHER_FILES = {
    "weights": ("ticker-column", "weight-column", "date-format", "decimal"),
    "quantities": ("ticker-column", "quantity-column", "date-format", "decimal"),
    "groups": ("ticker-column", "group-column"),
    "fx": (
        "date-column",
        "ticker-column",
        "price-column",
        "asset-columns",
        "date-format",
        "decimal",
    ),
}


def condition(text: str) -> tuple[str, str]:
    heading, value = text.split("=", 1)
    return heading, value


def add_reading_options(command: argparse.ArgumentParser) -> None:
    add = command.add_argument_group(
        "reading the prices",
        "Most files need none of these, and an error names the one that a file does need. A "
        "COLUMN is a heading, or a number from 1.",
    ).add_argument
    add("--date-format", metavar="FORMAT", help="the form of the dates, such as %%d/%%m/%%Y")
    add("--decimal", choices=[".", ","], help="the decimal mark")
    add("--date-column", nargs="+", metavar="COLUMN", help="the column or columns of dates")
    add("--ticker-column", metavar="COLUMN", help="the column that names each row's asset")
    add("--price-column", metavar="COLUMN", help="the field that holds the prices")
    add("--asset-columns", nargs="+", metavar="COLUMN", help="the assets' columns, or 'all'")
    add("--where", type=condition, action="append", metavar="COLUMN=VALUE", help="rows to keep")
    add_file_options(add, "")
    add = command.add_argument_group(
        "reading the other files", "These mean the same as above, for the file that each names."
    ).add_argument
    for file, options in OTHER_FILES.items():
        for option in options:
            add(f"--{file}-{option}", metavar=option.split("-")[-1].upper())
        add_file_options(add, f"{file}-")


def add_file_options(add: Callable[..., object], prefix: str) -> None:
    def option(name: str, about: str, **more: Any) -> None:
        add(f"--{prefix}{name}", help=None if prefix else about, **more)

    option("header-row", "the line with the headings, or 0 for none", type=int, metavar="LINE")
    option("sheet", "the sheet of a workbook, by name or by number from 1", metavar="NAME")
    option("encoding", "the encoding of a text file, such as gbk", metavar="NAME")
    option("separator", "the character between cells, or 'tab'", metavar="CHARACTER")


def by_reader(options: dict[str, Any]) -> dict[str, Any]:
    """In the shape of the config, where --weights-sheet is read_weights.sheet."""
    shaped: dict[str, Any] = {}
    for key, value in options.items():
        file, _, setting = key.partition("_")
        if file in OTHER_FILES and setting and key != "weights_as":
            shaped.setdefault(f"read_{file}", {})[setting] = value
        elif key == "where":
            shaped[key] = {heading: [v for h, v in value if h == heading] for heading, _ in value}
        else:
            shaped[key] = value
    return shaped
