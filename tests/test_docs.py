"""The examples in the manual and the docstrings run, and give what they show."""

import doctest
import re

import pytest

from tests.workflow.checkout import ROOT
from tests.workflow.markets import made_up_prices

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.mark.parametrize("page", ["library", "risk"])
def test_the_pages_with_examples(page):
    outcome = doctest.testfile(
        str(ROOT / f"docs/{page}.md"),
        module_relative=False,
        optionflags=doctest.NORMALIZE_WHITESPACE,
    )
    assert outcome.failed == 0 < outcome.attempted


def test_the_readmes_example(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    made_up_prices(assets=6).to_csv("prices.csv")
    exec(re.search(r"```python\n(.*?)```", PAGES[0].read_text(), re.S)[1], {})
    assert "Forecast(" in capsys.readouterr().out


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []
