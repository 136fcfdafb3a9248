"""`./run` never removes anything from a virtual environment, whoever made it."""

import os
import subprocess
import sys
import sysconfig
import zipfile

import pytest

from tests.workflow.checkout import copy_project


@pytest.fixture
def project(tmp_path):
    """A checkout whose pins are empty, so that pip needs no network."""
    copy_project(folder := tmp_path / "project")
    (folder / "envs/requirements.txt").write_text("")
    return folder


def run(project):
    # Borrowing this environment's pip is quicker than installing one.
    borrowed = {"PYTHONPATH": sysconfig.get_path("purelib"), "PIP_NO_INDEX": "1"}
    environment = os.environ | borrowed | {"PYTHON": sys.executable}
    command = [project / "run", "verify", "--help"]
    return subprocess.run(command, env=environment, capture_output=True, text=True)


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_a_users_own_environment_is_left_as_it_is(project):
    (project / ".venv").mkdir()
    (project / ".venv/precious.txt").write_text("mine")
    before = contents(project / ".venv")
    assert run(project).returncode == 0
    assert contents(project / ".venv") == before
    assert (project / ".venv-blocktau/bin/python").exists()


def test_a_linked_environment_is_left_as_it_is_even_if_another_checkout_made_it(project, tmp_path):
    (linked := tmp_path / "linked").mkdir()
    (linked / "blocktau.made").touch()
    for name in (".venv", ".venv-blocktau"):
        (project / name).symlink_to(linked)
    done = run(project)
    assert done.returncode == 1 and "Rename it" in done.stderr
    assert list(linked.iterdir()) == [linked / "blocktau.made"]


def test_its_own_environment_survives_a_failure_of_pip_and_the_loss_of_its_python(project):
    assert run(project).returncode == 0
    (packages,) = project.glob(".venv/lib/*/site-packages")
    (packages / "added_by_the_user.py").touch()
    before = contents(packages)

    (project / "envs/requirements.txt").write_text("no-such-package==1\n")
    assert "pip could not install" in run(project).stderr
    assert before.items() <= contents(packages).items()

    (project / "envs/requirements.txt").write_text("")
    (project / ".venv/bin/python").unlink()
    (project / ".venv/bin/python").symlink_to("/no/such/python")
    assert run(project).returncode == 0
    assert (packages / "added_by_the_user.py").exists()


def test_fetched_wheels_are_installed_without_an_index(project):
    (wheels := project / "resources/wheels").mkdir(parents=True)
    with zipfile.ZipFile(wheels / "fetched_earlier-1-py3-none-any.whl", "w") as wheel:
        wheel.writestr("fetched_earlier.py", "")
        about = "fetched_earlier-1.dist-info"
        wheel.writestr(
            f"{about}/METADATA", "Metadata-Version: 2.1\nName: fetched_earlier\nVersion: 1"
        )
        wheel.writestr(f"{about}/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true")
        wheel.writestr(f"{about}/RECORD", "")
    (project / "envs/requirements.txt").write_text("fetched_earlier==1\n")
    assert run(project).returncode == 0
    assert any(project.glob(".venv/lib/*/site-packages/fetched_earlier.py"))
