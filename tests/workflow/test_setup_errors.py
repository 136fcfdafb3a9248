"""Each mistake gets one line, before any job starts."""

import os
import subprocess
import sys

import pytest
import yaml

from tests.workflow.checkout import ROOT, Checkout, copy_project


@pytest.fixture
def fresh(tmp_path):
    copy_project(tmp_path / "fresh")
    return Checkout(tmp_path / "fresh")


@pytest.mark.parametrize(
    ("setting", "message"),
    [
        ("price=p.csv", "Unknown config key 'price'. Did you mean 'prices'?"),
        ("risk={alpha: [0.1]}", "Unknown config key 'risk.alpha'. Did you mean 'risk.alphas'?"),
        (
            "experiments={taus: {grid: {tau21: [0]}}}",
            "Unknown config key 'experiments.taus.grid.tau21'",
        ),
        ("prices=absent.csv", "Config key 'prices': there is no file"),
        ("seed=-1", "Config key 'seed'"),
        ("estimators=[naive,blok]", "Unknown estimator 'blok'"),
    ],
)
def test_a_mistake_in_the_config(fresh, setting, message):
    printed = fresh.run("--config", setting, succeeds=False)
    assert printed.count("blocktau:") == 1 and message in printed
    assert "Traceback" not in printed and not (fresh.folder / "results").exists()


def run_script(fresh, **environment):
    done = subprocess.run(
        [fresh.folder / "run"], env=os.environ | environment, capture_output=True, text=True
    )
    assert done.returncode == 1 and not (fresh.folder / ".venv").exists()
    (line,) = done.stderr.splitlines()
    return line


def test_a_missing_compiler(fresh):
    assert "need a C compiler" in run_script(fresh, PYTHON=sys.executable, CC="no-such-compiler")


def test_an_old_python(fresh, tmp_path):
    (old := tmp_path / "python").write_text(
        '#!/bin/sh\n[ "$1" = --version ] && echo Python 3.9.2\n'
    )
    old.chmod(0o755)
    assert "3.11 or later is needed, and this is Python 3.9.2" in run_script(fresh, PYTHON=str(old))


def test_conda_and_pip_pin_the_same_versions():
    pins = yaml.safe_load((ROOT / "envs/conda.yaml").read_text())["dependencies"][-1]["pip"]
    assert set(pins) <= set((ROOT / "envs/requirements.txt").read_text().splitlines())
