"""Opt-in: tests/slurm/cluster.sh ./run test tests/slurm"""

import os
import re
import shutil
import subprocess
import time

import pytest

from tests.workflow.checkout import ROOT, Checkout, copy_project

pytestmark = [
    pytest.mark.skipif(
        "BLOCKTAU_TEST_CLUSTER" not in os.environ, reason="needs tests/slurm/cluster.sh"
    ),
    pytest.mark.xdist_group("cluster"),  # or one test could cancel the other's job
]
QUICK = "--configfile", "workflow/quick.yaml", "--config", "risk={alphas: [0.05, 0.1]}"
ON_SLURM = (
    *("--profile", "workflow/profiles/slurm"),
    *("--slurm-status-command", "squeue", "--slurm-init-seconds-before-status-checks", "2"),
)


@pytest.fixture(scope="module", autouse=True)
def slurm_plugin():
    subprocess.run([ROOT / "run", "--profile", "workflow/profiles/slurm", "--version"], check=True)


def running_shard():
    listed = subprocess.run(
        ["squeue", "-h", "-t", "R", "-o", "%i %k"], capture_output=True, text=True
    )
    return next(
        (line.split()[0] for line in listed.stdout.splitlines() if "rule_shard" in line), None
    )


def test_the_quick_study_gives_the_same_numbers_and_a_cancelled_job_is_retried(tmp_path):
    copy_project(tmp_path / "on a cluster")
    checkout, log = Checkout(tmp_path / "on a cluster"), tmp_path / "snakemake.log"
    # The cluster gets the shards, of which one is cancelled. The rest is short, and runs here.
    snakefile = checkout.folder / "Snakefile"
    snakefile.write_text(snakefile.read_text() + '\n\nworkflow._localrules.discard("shard")\n')
    with (
        log.open("w") as file,
        checkout.start(*QUICK, *ON_SLURM, launcher=True, stdout=file) as study,
    ):
        while (job := running_shard()) is None and study.poll() is None:
            time.sleep(0.1)
        subprocess.run(["scancel", job or "no shard ran"], check=True)
    assert study.returncode == 0, log.read_text()[-6000:]
    told = "".join(path.read_text() for path in checkout.folder.glob(".snakemake/log/*.log"))
    assert "Trying to restart job" in told and len(log.read_text().splitlines()) <= 24
    asked = {int(mb) for mb in re.findall(r"^rule shard:(?:\n +.*)*?mem_mb=(\d+)", told, re.M)}
    assert [mb for mb in asked if mb / 2 in asked]

    checkout.run(*QUICK, "outdir=local")
    tables = [
        path
        for folder in ("summaries", "checks", "tables")
        for path in (checkout.folder / "local" / folder).rglob("*.csv")
    ]
    assert len(tables) > 50
    for local in tables:
        remote = checkout.folder / "results/quick" / local.relative_to(checkout.folder / "local")
        assert remote.read_bytes() == local.read_bytes(), local.name


def test_a_users_own_functions_give_the_same_numbers_on_the_cluster(tmp_path):
    copy_project(tmp_path / "on a cluster")
    checkout = Checkout(tmp_path / "on a cluster")
    shutil.copytree(ROOT / "examples/robustness", checkout.folder / "my study")
    own = "my_experiments", "--configfile", "my study/config.yaml", "--config", "replication_cap=50"
    checkout.run(*own, "local_seconds=0", *ON_SLURM, launcher=True)
    told = "".join(path.read_text() for path in checkout.folder.glob(".snakemake/log/*.log"))
    assert "rule_shard" in told  # the folder of a submitted job's log

    checkout.run(*own, "outdir=local", launcher=True)
    for name in ("outliers.csv", "stray_columns.csv"):
        remote, local = (checkout.folder / top / "summaries" / name for top in ("results", "local"))
        assert remote.read_bytes() == local.read_bytes()


def test_a_case_of_the_calibration_at_ten_times_gives_the_numbers_of_one_local_job(tmp_path):
    copy_project(tmp_path / "on a cluster")
    checkout, table = Checkout(tmp_path / "on a cluster"), "calibration/cases/ties.csv"
    tenfold = "--config", "replication_factor=10", "local_seconds=0"
    checkout.run(f"results/{table}", *tenfold, *ON_SLURM, launcher=True)
    told = "".join(path.read_text() for path in checkout.folder.glob(".snakemake/log/*.log"))
    assert len(re.findall(r"submitted.*rule_shard", told)) == 10

    at_once = "--config", "calibration={replications: 5000}", "outdir=local"
    checkout.run(f"local/{table}", *at_once, launcher=True)
    remote, local = (checkout.folder / top / table for top in ("results", "local"))
    assert remote.read_bytes() == local.read_bytes() and b",5000," in local.read_bytes()
