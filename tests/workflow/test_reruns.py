"""What a change reruns, on the real DAG."""

import json
import os
import random
import shutil

import pandas as pd
import pytest

from tests.report.reading import pages
from tests.workflow.markets import made_up_prices

CHANGE = "CHANGED = 1\n"
PDF = {"manuscript.pdf"}
BOTH = {"paper.pdf", *PDF}
PDFS = {"errata.pdf", *BOTH}  # each records the whole config
VERDICTS = {"claims.csv", *PDFS}
AFTER_BLOCK_SIZE = {
    *("summaries/block_size.csv", "checks/block_size.csv", "tables/agreement.csv"),
    *("figures/mse_vs_block_size.pdf", *VERDICTS),
}
IN_ITS_SETTINGS = {
    *("shards/block_size/0-100.npy", "shards/study-corrected-block_size/0-100.npy"),
    "tables/corrected_diag.csv",
    "figures/main_results.pdf",
}
OWN = "markets/own"


def under(outputs, *folders):
    return {output for output in outputs if output.startswith(folders)}


def existing(checkout, pattern):
    out = checkout.folder / "out"
    return {str(path.relative_to(out)) for path in out.glob(pattern)}


def test_comments_layout_docstrings_dates_and_missing_kernels_rerun_nothing(checkout):
    (checkout.folder / "src/blocktau/kernels/_native.abi3.so").unlink()
    shutil.rmtree(checkout.folder / ".snakemake")
    for name, comment in {
        "config.yaml": "#",
        "src/blocktau/schemes/_block.py": "\n\n#",
        "src/blocktau/kernels/native/gram.pxi": "#",
        "src/blocktau/kernels/simd/packing.h": "//",
        "manuscript/sections/methods.typ": "//",
    }.items():
        checkout.append(name, f"{comment} a comment\n")
    script = checkout.folder / "workflow/scripts/simulation/shard.py"
    script.write_text(script.read_text().replace('"""', '"""Reworded. ', 1))
    rng = random.Random(0)
    for path in checkout.folder.glob("[!.]*/**/*.*"):
        os.utime(path, (rng.uniform(1e9, 3e9),) * 2)
    assert "Nothing to be done" in checkout.run(launcher=True)


def test_a_plan_says_why_in_words_and_writes_nothing(checkout):
    def dates():
        files = (path for path in checkout.folder.glob("[!.]*/**/*") if path.is_file())
        return {path: path.stat().st_mtime_ns for path in files if path.suffix != ".pyc"}

    checkout.append("workflow/scripts/simulation/shard.py", CHANGE)
    before = dates()
    *causes, cost = checkout.run(
        "all", "supplement", "--plan", "--config", "risk={hac_lags: 3}", launcher=True
    ).splitlines()
    shards = len(existing(checkout, "shards/*/*"))
    assert f"since scripts/simulation/shard.py changed: {shards} of shard," in causes[0]
    assert "since the setting hac_lags changed" in causes[1] and "core-hours" in cost
    assert dates() == before


def test_only_the_jobs_that_need_them_load_the_desks_tool_and_the_kernels(built):
    def jobs_with(prefix):
        receipts = (
            json.loads(path.read_text()) for path in built.folder.glob("out/**/receipt.json")
        )
        return {
            r["job"].split()[0] for r in receipts if any(f.startswith(prefix) for f in r["code"])
        }

    assert jobs_with("blocktau/prices") == {"user_prices"}
    assert jobs_with("blocktau/report") == {"risk_report"}
    desk = jobs_with(("blocktau/risk/_book", "blocktau/risk/_alerts"))
    assert desk == {"check_book", "risk_report", "var_rivals"}
    assert jobs_with("blocktau/kernels") & {"shard", "summarise"} == {"shard"}


def test_one_estimator_of_the_library_reruns_no_shard(checkout):
    checkout.append("src/blocktau/estimators/_conditional_kendall_matrix.py", CHANGE)
    outputs = checkout.would_make()
    assert "timings/conditional_sample_size.csv" in outputs
    assert not under(outputs, "shards", "summaries", f"{OWN}/market/tau", "tables/var_")


def test_the_text_reruns_the_pdf(checkout):
    checkout.append("manuscript/sections/methods.typ", "One more sentence.\n")
    assert checkout.would_make() == PDFS


def test_a_figures_script_reruns_that_figure(checkout):
    checkout.append("workflow/scripts/simulation/mse_by_generator.py", CHANGE)
    assert checkout.would_make() == {"figures/mse_by_generator.pdf", "paper.pdf"}


def test_the_style_reruns_the_figures(checkout):
    checkout.append("src/blocktau/_typesetting/style.mplstyle", "grid.alpha: 0.5\n")
    reports = {"report.pdf", f"{OWN}/report.pdf", "supplement.pdf"}  # they hold the backtest's
    figures = existing(checkout, "figures/*.pdf") - {"figures/backtest.pdf"}
    assert checkout.would_make("all", "supplement") == figures | reports | BOTH


def test_an_experiments_setting_reruns_that_experiment(checkout):
    checkout.edit_config(lambda c: c["experiments"]["block_size"]["settings"].update(tau12=0.2))
    assert checkout.would_make() == IN_ITS_SETTINGS | AFTER_BLOCK_SIZE


def test_more_replications_run_only_the_new_shards(checkout):
    checkout.edit_config(lambda c: c["experiments"]["block_size"].update(replications=300))
    new = {"shards/block_size/100-200.npy", "shards/block_size/200-300.npy"}
    assert checkout.would_make() == new | AFTER_BLOCK_SIZE


def test_one_more_grid_value_keeps_the_old_cells_numbers(checkout):
    summary = checkout.folder / "out/summaries/block_size.csv"
    before = pd.read_csv(summary)
    checkout.edit_config(
        lambda c: c["experiments"]["block_size"]["grid"]["block_size"].insert(0, 3)
    )
    assert checkout.would_make() == IN_ITS_SETTINGS | AFTER_BLOCK_SIZE
    checkout.run("out/summaries/block_size.csv")
    after = pd.read_csv(summary).query("block_size != 3").reset_index(drop=True)
    pd.testing.assert_frame_equal(after, before, check_exact=True)


def test_a_var_level_reruns_from_that_step(checkout):
    checkout.edit_config(lambda c: c["risk"].update(alphas=[0.05, 0.025]))
    outputs = checkout.would_make()
    steps = {f"{OWN}/tables/{name}.csv" for name in ("var_estimates", "quantiles")}
    assert under(outputs, "markets") == {*steps, f"{OWN}/tables/beside_the_paper.csv"}
    assert outputs - under(outputs, "markets", "tables") == PDFS


def test_new_prices_rerun_the_risk_study_even_under_an_old_date(checkout):
    made_up_prices(seed=1).to_csv(checkout.folder / "prices.csv")
    os.utime(checkout.folder / "prices.csv", (1e9, 1e9))
    outputs = checkout.would_make("all", "supplement")
    assert {f"{OWN}/market/prices.parquet", "tables/var_estimates.csv", "report.pdf"} <= outputs
    assert outputs >= VERDICTS
    assert not under(outputs, "shards", "summaries", "checks", "timings", "figures/mse")


def test_a_library_module_reruns_its_users(checkout):
    checkout.append("src/blocktau/risk/_elliptical/radial.py", CHANGE)
    outputs = checkout.would_make("all", "supplement")
    assert {"tables/var_estimates.csv", "report.pdf"} <= outputs
    assert not under(outputs, "checks", "timings", f"{OWN}/market/tau", "src")
    with_var = {"shards/study-known_quantile/0-1.npy", "shards/study-window_power/0-1.npy"}
    assert under(outputs, "shards") == with_var


def test_the_theory_reruns_none_of_the_papers_experiments_and_no_risk(checkout):
    checkout.append("src/blocktau/theory/_gaussian.py", CHANGE)
    outputs = checkout.would_make()
    assert under(outputs, "checks") == existing(checkout, "checks/*")
    assert under(outputs, "shards") == under(outputs, "shards/study-")
    others = under(outputs, "summaries", "timings", "market", "tables/var_")
    assert others == {f"{OWN}/market/definiteness.json"}


@pytest.mark.parametrize("source", ["native/gram.pxi", "simd/packing.h"])
def test_a_kernel_source_reruns_the_build_and_its_users(checkout, source):
    checkout.append(f"src/blocktau/kernels/{source}", CHANGE)
    outputs = checkout.would_make("all", "supplement")
    assert {
        "src/blocktau/kernels/_native.abi3.so",
        f"{OWN}/market/tau_matrices.npz",
        *PDF,
    } <= outputs
    assert under(outputs, "shards") == existing(checkout, "shards/*/*")
    assert not under(outputs, f"{OWN}/market/prices", f"{OWN}/market/returns", "facts/propositions")


def test_a_new_experiment_is_config_alone(checkout):
    settings = {"block_size": 2, "tau11": 0.4, "tau22": 0.4, "tau12": 0.1}
    added = {
        "model": "student",
        "settings": settings,
        "grid": {"n": [5, 50], "df": [2, 9]},
        "replications": 100,
    }
    checkout.edit_config(lambda c: c["experiments"].update(tails=added))
    made = {
        "shards/tails/0-100.npy",
        "summaries/tails.csv",
        "checks/tails.csv",
        "figures/experiment_tails.pdf",
    }
    assert checkout.would_make() == {*made, "tables/agreement.csv", *PDFS}
    os.utime(checkout.folder / "out/checks/taus.csv", (3e9, 3e9))  # a date in the future is no harm
    checkout.run()
    assert checkout.would_make() == set()


def test_the_quick_config_and_a_users_prices_write_to_folders_of_their_own(checkout):
    checkout.edit_config(lambda c: c.update(outdir="results", prices=None))
    quick = checkout.would_make("--configfile", "workflow/quick.yaml")
    assert quick - under(quick, "results/quick/") == under(quick, "resources/") != set()
    own = checkout.would_make("risk", "--config", "prices=prices.csv")
    assert "results/risk/prices/report.pdf" in own == under(own, "results/risk/prices/")


def test_a_new_market_is_config_alone_and_reruns_no_other_markets_job(checkout):
    prices = made_up_prices(90, 5, seed=3)  # too short for any comparison
    prices.to_csv(checkout.folder / "mine.csv")
    groups = pd.DataFrame({"ticker": prices.columns, "group": [*"xxyyy"]})
    groups.to_csv(checkout.folder / "sectors.csv", index=False)
    market = {"prices": "mine.csv", "groups": "sectors.csv"}
    checkout.edit_config(lambda config: config["markets"].update(mine=market))
    outputs = checkout.would_make()
    figures = {"figures/naive_excess.pdf", "figures/placebo.pdf", "figures/main_results.pdf"}
    assert outputs - under(outputs, "markets/mine/") == figures | VERDICTS

    checkout.run()
    out = checkout.folder / "out"
    assert pd.read_csv(out / "markets/mine/tables/groups.csv")["group"].tolist() == [*"xxyyy"]
    tables = [
        out / folder / "tables/quantiles.csv" for folder in ("", "markets/own", "markets/mine")
    ]
    main, copy, mine = (table.read_text() for table in tables)
    assert main == copy != mine
    assert "mine 5 2 given" in " ".join(pages(out / "manuscript.pdf"))
