"""Each mistake gets one line, before any job starts."""

import errno
import os
import re
import subprocess
import sys
import tomllib

import pytest
import yaml
from packaging.requirements import Requirement

from launcher import command
from plan import packages
from plan.compiler import missing_for_build
from plan.config import check_names, load_config
from plan.setup_error import SetupError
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
            "Neither the model gaussian nor an estimator takes the setting tau21. Did you mean",
        ),
        ("prices=absent.csv", "Config key 'prices': there is no file"),
        ("experiments={taus: {model: gauss}}", "'experiments.taus': Unknown model 'gauss'"),
        ("estimators=[naive,blok]", "Unknown estimator 'blok'"),
    ],
)
def test_a_mistake_in_the_config(fresh, setting, message):
    printed = fresh.run("--config", setting, succeeds=False)
    assert printed.count("blocktau:") == 1 and message in printed
    assert "Traceback" not in printed and not (fresh.folder / "results").exists()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"model": "mine.py:noisy"}, "cannot have a model or a target of your own"),
        ({"target": 0.1}, "cannot have a model or a target of your own"),
        ({"estimators": ["block", "mine.py:diag"]}, "Your function diag would be taken for"),
    ],
)
def test_the_paper_is_not_judged_by_a_users_code(monkeypatch, change, message):
    monkeypatch.setattr("plan.config.provide_kernels", lambda: None)
    config = load_config({})
    config["experiments"]["sample_size"] |= change
    with pytest.raises(SetupError, match=f"'experiments.sample_size': .*{message}"):
        check_names(config)


def test_values_within_a_config_argument_are_read_as_in_a_file():
    typed = {
        "risk": {"forecast_alphas": ["0.01", "2.5e-2"], "bandwidths": ["20", "silverman"]},
        "experiments": {"taus": {"grid": {"tau12": ["0.3", "0.1*z"]}}},
        "windows": {"backtest": "null"},
        "weights": "null",
        "outdir": "007",
    }
    config = load_config(typed)
    assert config["risk"]["forecast_alphas"] == [0.01, 0.025]
    assert config["risk"]["bandwidths"] == [20, "silverman"]
    assert config["experiments"]["taus"]["grid"]["tau12"] == [0.3, "0.1*z"]
    assert (config["windows"]["backtest"], config["weights"], config["outdir"]) == (
        None,
        None,
        "007",
    )
    with pytest.raises(SetupError, match=r"'seed': -1 is less than"):
        load_config({"seed": "-1"})


def test_a_files_name_is_taken_as_it_was_typed(fresh):
    (fresh.folder / "book #2.csv").touch()
    printed = fresh.run("risk", "--dry-run", "--config", "prices=book #2.csv")
    assert "results/risk/book #2/report.pdf" in printed


def test_a_containers_quota_limits_the_jobs(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(os, "environ", {**os.environ})
    monkeypatch.setattr(command, "available_cpu_count", lambda: 64)
    monkeypatch.setattr(command, "cpu_quota", lambda: 2)
    monkeypatch.setattr(command, "args_to_api", lambda args, _: args.cores == 2)
    assert command.launch(["--dry-run"]) == 0


def test_a_free_threaded_python(monkeypatch):
    monkeypatch.setattr("sysconfig.get_config_var", lambda name: name == "Py_GIL_DISABLED")
    assert "this one is free-threaded" in missing_for_build()


def test_missing_packages_get_one_message_with_the_line_that_installs_them(monkeypatch):
    assert packages.missing_packages(downloads=True) is None
    absent = "numpy", "Cython", "yfinance", "pip"
    monkeypatch.setattr(packages, "find_spec", lambda module: module not in absent)
    cause, line = packages.missing_packages(downloads=False).splitlines()
    assert "needs numpy, cython, which" in cause
    assert re.search(r"-m ensurepip && .* -m pip install -r .*envs/requirements.txt", line)


def test_the_study_extra_brings_every_package_that_a_job_needs():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    extras = [line for extra in project["optional-dependencies"].values() for line in extra]
    brought = {re.match(r"[\w-]+", line)[0] for line in project["dependencies"] + extras}
    assert {*(packages.FOR_JOBS | packages.FOR_BUILD | packages.FOR_DOWNLOAD).values()} <= brought


def test_the_oldest_arch_allowed_works_with_pandas_3():
    extras = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"][
        "optional-dependencies"
    ]
    (arch,) = (line for line in map(Requirement, extras["report"]) if line.name == "arch")
    assert "7.2.0" not in arch.specifier and "8.0.0" in arch.specifier


def test_linux_on_arm_needs_no_pyvinecopulib(monkeypatch):
    extras = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"][
        "optional-dependencies"
    ]
    lines = [*extras["study"], *(ROOT / "envs/requirements.txt").read_text().splitlines()]
    markers = [Requirement(line).marker for line in lines if line.startswith("pyvinecopulib")]
    for machine, is_needed in (("aarch64", False), ("x86_64", True)):
        linux = {"sys_platform": "linux", "platform_machine": machine}
        assert [marker.evaluate(linux) for marker in markers] == [is_needed] * 2
    monkeypatch.setattr(packages, "find_spec", lambda module: module != "pyvinecopulib")
    assert packages.missing_packages(downloads=False) is None


def test_only_the_build_asks_for_a_compiler(fresh, monkeypatch):
    monkeypatch.setenv("CC", "no-such-compiler")
    fresh.run("results/facts/propositions.json", "--dry-run")
    assert "need a C compiler" in fresh.run("kernels", launcher=True, succeeds=False)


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


def fake_python(path, code):
    """This Python, with `code` run before each -c."""
    path.write_text(
        f'#!/bin/sh\n[ "$1" != -c ] || exec "{sys.executable}" -c "import sys; {code}; $2"\n'
        f'[ "$1" != --version ] || exec echo Python 3.15.0\nexec "{sys.executable}" "$@"\n'
    )
    path.chmod(0o755)
    return str(path)


def test_a_python_too_new_for_the_pins(fresh, tmp_path):
    new = fake_python(tmp_path / "python", "sys.version_info = (3, 15, 0)")
    assert "no wheels for Python 3.15.0" in run_script(fresh, PYTHON=new)


def test_conda_and_pip_pin_the_same_versions():
    pins = yaml.safe_load((ROOT / "envs/conda.yaml").read_text())["dependencies"][-1]["pip"]
    assert set(pins) <= set((ROOT / "envs/requirements.txt").read_text().splitlines())


def test_the_plan_needs_none_of_the_librarys_dependencies():
    code = (
        "import sys; sys.modules.update(numpy=None, lazy_loader=None)\n"
        "import snakemake.api, plan.reruns, plan.markets; print(*sys.modules)"
    )
    folders = os.pathsep.join(str(ROOT / folder) for folder in ("src", "workflow"))
    loaded = subprocess.check_output(
        [sys.executable, "-c", code], env=os.environ | {"PYTHONPATH": folders}, text=True
    ).split()
    assert "blocktau.checksums" in loaded


@pytest.mark.parametrize("is_full_at_first", [True, False])
def test_a_full_disk_is_named(monkeypatch, tmp_path, capsys, is_full_at_first):
    def full(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    def fill_disk(*_):
        monkeypatch.setattr(os, "fsync", full)
        return False

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(os, "environ", {**os.environ})
    monkeypatch.setattr(command, "args_to_api", fill_disk)
    if is_full_at_first:
        fill_disk()
    with pytest.raises(SystemExit) as ended:
        sys.exit(command.launch(["--dry-run"]))
    assert ended.value.code
    assert "No space left on device. Free some" in f"{ended.value.code} {capsys.readouterr().err}"


@pytest.mark.parametrize(
    ("name", "message"),
    [("blok", "Unknown estimator 'blok'"), ("mine.py:block", "Another estimator is called block")],
)
def test_a_mistake_in_the_estimators_of_the_four_tables(name, message):
    config = load_config({"risk": {"estimators": ["naive", name]}})
    with pytest.raises(SetupError, match=f"'risk.estimators': {message}"):
        check_names(config)
