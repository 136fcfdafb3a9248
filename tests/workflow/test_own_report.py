"""The PDF of a user's experiments, made from files as users write them."""

import shutil

import pandas as pd
import pytest
import typst

from blocktau.storage import read_table
from tests.report.reading import pages
from tests.workflow.checkout import ROOT, Checkout

FILES = {
    "scripts.py": "SHIFT = 1\n",
    "plan.py": "class Fit:\n    steps = 3\n",
    "mine.py": """import pickle, warnings
import numpy as np
import plan, scripts

def shifted(rng, n, block_size, version):
    assert version in ("007", "1.10")
    return rng.normal(size=(n, 2 * block_size)) + scripts.SHIFT * rng.normal(size=(n, 1))

def _mean(first, second):
    if first[0, 0] > 0:
        warnings.warn("no convergence #1")
    fit = pickle.loads(pickle.dumps(plan.Fit()))
    return {"estimate": first.mean() / 9 + 0.3, "se": 0.03, "steps": fit.steps}

def uniform(rng, power):
    return rng.random() ** power

def as_pvalue(sample):
    return {"pvalue": sample}
""",
    "seed.yaml": "seed: 5\n",
    "mine.yaml": """experiments:
  2024:
    model: mine.py:shifted
    estimators: [block, mine.py:_mean]
    target: 1/3
    level: 0.9
    settings: {n: 20, block_size: 2}
    grid: {version: ["007", "1.10"]}
    replications: 1e2
  数据:
    model: conditional_gaussian
    estimators: [block]
    settings: {n: 20, block_size: 2, tau11: 0.5, tau22: 0.5, tau12: 0.1*z**2, bandwidth: 0.5}
    at: [0.25, 0.75]
    replications: 100
  tests_alone:
    model: mine.py:uniform
    estimators: [mine.py:as_pvalue]
    grid: {power: [1, 2]}
    replications: 100
""",
}
TWO_FILES = "my_experiments", "--configfile", "own/seed.yaml", "--configfile", "own/mine.yaml"


@pytest.fixture(scope="session")
def study(shared):
    def build(folder):
        checkout = Checkout.with_small_study(folder)
        (folder / "own").mkdir()
        for name, text in FILES.items():
            (folder / "own" / name).write_text(text, encoding="utf-8")
        # Not even root can make a folder inside a file.
        homeless = dict.fromkeys(["HOME", "XDG_CACHE_HOME"], str(folder / "LICENSE/home"))
        checkout.run(*TWO_FILES, launcher=True, variables=homeless)

    return shared("own report", build)


@pytest.fixture
def text(study):
    return " ".join(pages(study.folder / "out/my_experiments.pdf"))


def test_both_config_files_count_and_plain_snakemake_refuses_to_drop_one(study, text):
    assert "The seed is 5." in text
    assert "--configfile is given twice" in study.run(*TWO_FILES, succeeds=False)


def test_quoted_numerals_reach_the_summary_and_the_pdf_as_text(study, text):
    summary = read_table(study.folder / "out/summaries/2024.csv", text=["version"])
    assert summary["version"].tolist() == ["007", "007", "1.10", "1.10"]
    assert "007 block" in text and "1.10 block" in text


def test_each_measure_has_a_figure_with_its_name_and_its_nominal_level(study):
    drawn = pages(study.folder / "out/figures/measures_in_2024.pdf")
    names = "MSE", "bias", "coverage", "mean length", "rejection rate", "mean of steps"
    for name, page in zip(names, drawn, strict=True):
        assert name in page and "_mean" in page
    assert "nominal level 0.9" in drawn[2] and "nominal level 0.1" in drawn[4]


def test_warnings_are_counted_and_the_first_is_quoted(study, text):
    summary = pd.read_csv(study.folder / "out/summaries/2024.csv").set_index("estimator")
    count = summary.loc["_mean", "warned"].sum()
    assert 70 < count < 130
    assert f"_mean gave a warning in {count} of 200 samples" in text
    assert "UserWarning: no convergence #1" in text


def test_a_formula_with_a_power_is_printed_as_it_was_written(study, text):
    assert "0.1*z**2" in text and (study.folder / "out/summaries/数据.csv").exists()


def test_the_pdf_says_which_estimators_reject_by_a_pvalue(text):
    assert "For block and _mean it is the share of the intervals that exclude 0" in text
    assert "For as_pvalue it is the share of the p-values that are at most 5%" in text


def test_a_study_of_tests_alone_has_no_figure_of_a_bias(text):
    own = text.partition("The experiment tests_alone")[2]
    assert "The rejection rate in" in own and "The bias in" not in own


def test_a_long_table_stays_with_its_caption_wherever_on_the_page_it_starts(tmp_path):
    shutil.copytree(ROOT / "src/blocktau/_typesetting/typst", tmp_path, dirs_exist_ok=True)
    (tmp_path / "main.typ").write_text("""#import "layout.typ": *
#show: paper.with(title: "Tables")
#for share in range(80, 100) {
  pagebreak()
  block(height: share * 1%)
  long(figure(ruled(("Header",), (("first",),) + (("later",),) * 30), caption: [Caption]))
}""")
    typst.compile(str(tmp_path / "main.typ"), output=str(tmp_path / "main.pdf"))
    with_caption = [page for page in pages(tmp_path / "main.pdf") if "Caption" in page]
    assert len(with_caption) == 20 and all("first" in page for page in with_caption)
