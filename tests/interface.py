"""Describes the interface of a release: its names, their parameters, and the commands' flags.

`python -m tests.interface MODULE...` prints the description of the modules that Python finds.
"""

import inspect
import json
import re
import subprocess
import sys
from functools import cached_property
from importlib import import_module
from types import FunctionType

Parameter = inspect.Parameter


def parameters(function):
    """As in a signature, without annotations: `X`, `groups=None`, `*`, `**options`."""
    try:
        signature = inspect.signature(function)
    except ValueError:  # an exception's constructor
        return []
    listed = []
    for parameter in signature.parameters.values():
        if parameter.kind is Parameter.KEYWORD_ONLY and "*" not in listed:
            listed.append("*")
        listed.append(str(parameter.replace(annotation=Parameter.empty)))
    # A function as a default is printed with its address.
    return [re.sub(r" at 0x\w+", "", text) for text in listed if text != "self"]


def members(kind):
    """The members that the manual shows: those with a docstring, or named in the class's."""
    bases = [base for base in kind.__mro__ if base.__module__.startswith("blocktau")]
    names = {name for base in bases for name in vars(base) if is_documented(vars(base)[name])}
    for base in bases:
        attributes = re.search(r"Attributes:\n(.*?)(\n\n|$)", inspect.getdoc(base) or "", re.S)
        names.update(re.findall(r"^    (\w+):", attributes[1] if attributes else "", re.M))
    return sorted(name for name in names if not name.startswith("_"))


def is_documented(member):
    kinds = (FunctionType, property, cached_property, classmethod, staticmethod)
    return isinstance(member, kinds) and bool(member.__doc__)


def describe(name, value):
    """The parameters of an object and of each member; None for one that is not called."""
    is_ours = getattr(value, "__module__", "").startswith("blocktau")
    found = {name: parameters(value) if is_ours and callable(value) else None}
    if is_ours and inspect.isclass(value):
        for member in members(value):
            own = getattr(value, member, None)
            is_method = inspect.isfunction(own) or inspect.ismethod(own)
            found[f"{name}.{member}"] = parameters(own) if is_method else None
    return found


def flags(command):
    printed = subprocess.check_output([sys.executable, "-m", "blocktau", *command.split(), "-h"])
    return sorted(set(re.findall(r"(?m)^  (?:-\w, )?(--[\w-]+)", printed.decode())))


def interface(exports):
    """`exports` holds modules, for all that they export, and single names as `module:name`."""
    found = {}
    for module, _, only in (export.partition(":") for export in exports):
        loaded = import_module(module)
        for name in [only] if only else sorted(loaded.__all__):
            found |= describe(f"{module}:{name}", getattr(loaded, name))
    return found


if __name__ == "__main__":
    commands = {f"$ {command}": flags(command) for command in ("", "risk", "reproduce", "verify")}
    entries = (interface(sys.argv[1:]) | commands).items()
    print("{\n" + ",\n".join(f"{json.dumps(k)}: {json.dumps(v)}" for k, v in entries) + "\n}")
