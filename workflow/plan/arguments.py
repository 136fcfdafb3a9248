"""Snakemake keeps only the last --configfile and the last --config of a command."""

from plan.setup_error import SetupError

SPELLINGS = {
    "--configfile": "--configfile",
    "--configfiles": "--configfile",
    "--config": "--config",
    "-C": "--config",
}


def with_repeats_joined(arguments: list[str]) -> list[str]:
    """Give each of these options once, at the end, with all its values in their order."""
    end = arguments.index("--") if "--" in arguments else len(arguments)
    others: list[str] = []
    values: dict[str, list[str]] = {}
    receiver = others
    for argument in arguments[:end]:
        name, equals, value = argument.partition("=")
        if name in SPELLINGS:
            receiver = values.setdefault(SPELLINGS[name], [])
            if equals:
                receiver.append(value)
                receiver = others
            continue
        if argument.startswith("-"):
            receiver = others
        receiver.append(argument)
    joined = [word for option, own in values.items() for word in (option, *own)]
    return [*others, *joined, *arguments[end:]]


def refuse_repeats(arguments: list[str]) -> None:
    options = [SPELLINGS.get(argument.partition("=")[0]) for argument in arguments]
    if twice := [option for option in options if option and options.count(option) > 1]:
        raise SetupError(
            f"{twice[0]} is given twice, and Snakemake would use only the last. Give it once, "
            "followed by all its values."
        )
