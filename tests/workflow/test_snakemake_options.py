"""Snakemake's own options mean what they mean elsewhere, although receipts decide the reruns."""

import re
import shutil
import subprocess
import sys
import tomllib

from tests.workflow.checkout import ROOT

CHANGE = "CHANGED = 1\n"
SUMMARY, FIGURE = "summaries/block_size.csv", "figures/mse_vs_block_size.pdf"
SHARD = "shards/block_size/0-100.npy"


def change_a_setting(checkout):
    checkout.edit_config(lambda c: c["experiments"]["block_size"]["grid"].update(block_size=[2]))


def test_touch_accepts_the_present_results_and_later_changes_still_count(checkout):
    before = (checkout.folder / "out" / SUMMARY).read_bytes()
    change_a_setting(checkout)
    (checkout.folder / "workflow/scripts/simulation/new.py").write_text("")
    checkout.append("workflow/scripts/simulation/summarise.py", "import scripts.simulation.new\n")
    assert "Accepted the present results of 4 jobs" in checkout.run("figure_4", "--touch")
    assert checkout.would_make("figure_4") == set()
    assert (checkout.folder / "out" / SUMMARY).read_bytes() == before

    checkout.append("workflow/scripts/simulation/new.py", CHANGE)
    assert checkout.would_make("figure_4") == {SUMMARY, "checks/block_size.csv", FIGURE}


def test_touch_accepts_no_job_that_the_command_leaves_out(checkout):
    change_a_setting(checkout)
    checkout.run("figure_4", "--touch", "--omit-from", "summarise")
    assert checkout.would_make("figure_4") == {SUMMARY, "checks/block_size.csv", FIGURE}
    checkout.run("figure_4", "--touch", "--until", "summarise")
    assert checkout.would_make("figure_4") == {"checks/block_size.csv", FIGURE}


def test_touch_accepts_results_without_receipts_and_invents_none_that_is_missing(checkout):
    shutil.rmtree(checkout.folder / "out/recipes")
    (checkout.folder / "out" / FIGURE).unlink()
    printed = checkout.run("figure_4", "--touch", launcher=True)
    assert "of 3 jobs as up to date. The results of 1 job are missing" in printed
    assert checkout.would_make("figure_4") == {FIGURE}
    checkout.append("src/blocktau/kernels/simd/packing.h", CHANGE)
    assert SHARD in checkout.would_make("figure_4")


def test_rerun_triggers_choose_the_changes_that_count(checkout):
    change_a_setting(checkout)
    checkout.append("workflow/scripts/simulation/error_curves.py", CHANGE)
    assert checkout.would_make("figure_4", "--rerun-triggers", "mtime") == set()
    assert checkout.would_make("figure_4", "--rerun-triggers", "code") == {FIGURE}
    assert SHARD in checkout.would_make("figure_4", "--rerun-triggers", "params")
    checkout.append("out/checks/block_size.csv", "\n")
    assert FIGURE in checkout.would_make("figure_4", "--rerun-triggers", "mtime")


def test_a_dry_run_gives_each_job_its_own_reason(checkout):
    change_a_setting(checkout)
    (checkout.folder / "out/figures/mse_by_generator.pdf").unlink()
    checkout.append("workflow/scripts/simulation/mise_vs_bandwidth.py", CHANGE)
    checkout.append("out/tables/quantiles.csv", "\n")
    printed = checkout.run("figure_4", "figure_6", "figure_9", "table_1", "--dry-run")
    reasons = dict(re.findall(r"rule (\w+):\n(?:    .*\n)*?    reason: (.*)", printed))
    assert reasons.pop("shard").startswith("Params have changed since last execution: the setting")
    assert reasons["figure_4"].startswith("Input files updated by another job")
    assert reasons["figure_6"].startswith("Missing output files")
    assert reasons["figure_9"].startswith("Code has changed")
    assert reasons["table_1"] == "Out of date, since quantiles.csv changed"
    assert not [reason for reason in reasons.values() if "Params" in reason]


def test_another_minor_version_of_snakemake_is_refused(checkout):
    code = "import snakemake.cli; snakemake.__version__ = '9.28.0'; snakemake.cli.main(['-n'])"
    done = subprocess.run([sys.executable, "-c", code], cwd=checkout.folder, capture_output=True)
    assert done.returncode and b"needs Snakemake 9.27, and this is 9.28.0" in done.stderr
    extras = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"][
        "optional-dependencies"
    ]
    assert "snakemake>=9.27,<9.28" in extras["study"]
