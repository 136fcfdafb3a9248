"""Each public function documents its parameters and its result, with an example that runs."""

import doctest
import importlib
import inspect
import pkgutil
import re

import matplotlib.pyplot as plt
import pytest

import blocktau

MODULES = [
    importlib.import_module(found.name)
    for found in pkgutil.walk_packages(blocktau.__path__, "blocktau.")
    if found.name != "blocktau.__main__"
]
# The kernels and the command line have pages of their own in the manual.
PACKAGES = [blocktau] + [
    module for module in MODULES if re.fullmatch(r"blocktau\.(?!_|kernels|cli)\w+", module.__name__)
]
PUBLIC = {
    value.__qualname__: value
    for package in PACKAGES
    for value in (getattr(package, name) for name in package.__all__)
    if inspect.isfunction(inspect.unwrap(value))
}
EXAMPLES = [
    example
    for module in [blocktau, *MODULES]
    for example in doctest.DocTestFinder().find(module)
    if example.examples
]


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.name)
def test_an_example_gives_what_it_shows(example, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    example.globs = {}  # a reader has none of the module's names
    flags = doctest.NORMALIZE_WHITESPACE | doctest.ELLIPSIS
    outcome = doctest.DocTestRunner(optionflags=flags).run(example)
    plt.close("all")
    assert outcome.failed == 0


@pytest.mark.parametrize("name", PUBLIC)
def test_a_public_function_describes_its_parameters_and_result(name):
    text, signature = inspect.getdoc(PUBLIC[name]), inspect.signature(PUBLIC[name])
    described = re.findall(r"^    \**(\w+):", text, re.M)
    assert [name for name in signature.parameters if name not in described] == []
    assert "Returns:" in text or signature.return_annotation in (None, "None")
    assert "Examples:" in text
