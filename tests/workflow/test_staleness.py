"""Whatever was done before, a command that exits 0 leaves the tables of a clean build.

And after a move that changes no content, the same command runs nothing.

A seed shuffles the moves, so each sequence holds every one. BLOCKTAU_TEST_SEQUENCES plays more.
"""

import os
import py_compile
import random
import re
import shutil
import signal
import subprocess
import time
from contextlib import suppress

import psutil
import pytest

from tests.workflow import own_study
from tests.workflow.checkout import SEEDS, Checkout
from tests.workflow.markets import made_up_prices

TABLES = ["markets/own/tables/groups.csv", "summaries/normality.csv"]
STREAMS = "src/blocktau/simulation/_streams.py"


class Player:
    """A user who does one thing after another in one checkout."""

    def __init__(self, folder, rng):
        self.rng, self.story, self.clean_tables = rng, [], {}
        self.checkout = Checkout.with_small_study(folder / "played")
        self.folder = self.checkout.folder
        self.config = {"prices": "a/p.csv", "outdir": "out"}
        for name in ("a", "b"):
            (self.folder / name).mkdir()
            self.write_prices(f"{name}/p.csv")
        (self.folder / "typo.csv").write_text("ticker,weight\nS0,1000000\nTYPO,500000\n")

    def write_prices(self, name):
        made_up_prices(self.rng.randrange(60, 200), 8).to_csv(self.folder / name)

    def arguments(self, tables=TABLES, **changes):
        config = self.config | changes
        targets = [f"{config['outdir']}/{table}" for table in tables]
        return [*targets, "--config", *(f"{key}={value}" for key, value in config.items())]

    def command(self, tables=TABLES):
        with self.checkout.start(*self.arguments(tables)) as process:
            printed = process.communicate()[0]
        if process.returncode == 0:
            for table in tables:
                assert (self.folder / "out" / table).read_text() == self.clean(table), self.story
        else:
            assert self.config.get("weights") == "typo.csv", (self.story, printed[-3000:])

    def clean(self, table):
        """The table from nothing, in a new folder. Equal causes are built once."""
        if table == TABLES[0]:
            files = filter(None, map(self.config.get, ("prices", "weights")))
            settings = None
        else:
            files, settings = [STREAMS, "config.yaml"], self.config.get("seed")
        key = table, settings, *((self.folder / name).read_bytes() for name in files)
        if key not in self.clean_tables:
            outdir = f"clean/{len(self.clean_tables)}"
            shutil.rmtree((self.folder / STREAMS).with_name("__pycache__"), ignore_errors=True)
            self.checkout.run(*self.arguments([table], outdir=outdir))
            self.clean_tables[key] = (self.folder / outdir / table).read_text()
        return self.clean_tables[key]

    def edit_prices_under_an_old_date(self):
        self.write_prices(self.config["prices"])
        os.utime(self.folder / self.config["prices"], (1e9, 1e9))

    def take_other_prices(self):
        self.config["prices"] = "b/p.csv" if self.config["prices"] == "a/p.csv" else "a/p.csv"

    def take_another_seed(self):
        self.config["seed"] = self.rng.randrange(1000)

    def change_the_replications(self):
        def change(config):
            experiment = config["experiments"]["normality"]
            experiment["replications"] = 300 - experiment["replications"]

        self.checkout.edit_config(change)

    def edit_code_under_an_old_date(self):
        """It keeps its size and its date, which is all that Python's bytecode goes by."""
        path = self.folder / STREAMS
        text, status = path.read_text(), path.stat()
        py_compile.compile(path)
        path.write_text(text.replace("sort_keys=True", "indent=0b10001"))
        os.utime(path, ns=(status.st_atime_ns, status.st_mtime_ns))

    def mistype_a_ticker_and_retry(self):
        self.config["weights"] = "typo.csv"
        self.command()
        self.command()
        del self.config["weights"]

    def kill_a_job(self):
        self.kill(lambda run, job: job.kill())

    def kill_the_run(self):
        self.kill(lambda run, job: os.killpg(run.pid, signal.SIGKILL))
        self.checkout.run("--unlock", *self.arguments())

    def kill(self, strike):
        """While one of the jobs runs that other prices call for."""
        self.take_other_prices()
        options = {"stdout": subprocess.DEVNULL, "start_new_session": True}
        jobs, victim = [], self.rng.randrange(1, 4)
        with self.checkout.start(*self.arguments(TABLES[:1]), **options) as run:
            while run.poll() is None and len(jobs) < victim:
                time.sleep(0.02)
                with suppress(psutil.Error):
                    children = psutil.Process(run.pid).children()
                    jobs += [c for c in children if c not in jobs and ".py" in "".join(c.cmdline())]
            with suppress(psutil.Error, ProcessLookupError, IndexError):
                strike(run, jobs[-1])

    def respell_the_folder(self):
        self.config["outdir"] = (
            str(self.folder / "out") if self.config["outdir"] == "out" else "out"
        )

    def delete_snakemakes_records(self):
        shutil.rmtree(self.folder / ".snakemake")

    def remake_one_step_for_other_prices(self):
        self.take_other_prices()
        self.checkout.run(*self.arguments(["markets/own/market/prices.parquet"]))

    def tamper_with_a_table(self):
        (self.folder / "out" / self.rng.choice(TABLES)).write_text("edited\n")

    def add_a_comment(self):
        self.checkout.append("src/blocktau/storage.py", "\n# a comment\n")

    def copy_the_results_without_their_dates(self):
        (self.folder / "out").rename(self.folder / "old")
        for path in sorted((self.folder / "old").rglob("*.*"), reverse=True):
            (copy := self.folder / "out" / path.relative_to(self.folder / "old")).parent.mkdir(
                parents=True, exist_ok=True
            )
            shutil.copyfile(path, copy)
        shutil.rmtree(self.folder / "old")

    def move_the_prices(self):
        name = self.config["prices"]
        self.config["prices"] = "b/p.csv" if name == "a/p.csv" else "a/p.csv"
        for old, new in (("a", "c"), ("b", "a"), ("c", "b")):
            (self.folder / old).rename(self.folder / new)

    def plan_another_run(self):
        self.checkout.run("--dry-run", *self.arguments(seed=1000))


# An edit is followed by a command. A disturbance only prepares the ground for the next edit.
EDITS = [
    Player.edit_prices_under_an_old_date,
    Player.take_another_seed,
    Player.change_the_replications,
    Player.edit_code_under_an_old_date,
    Player.mistype_a_ticker_and_retry,
    Player.kill_a_job,
    Player.kill_the_run,
    Player.remake_one_step_for_other_prices,
]
DISTURBANCES = [
    Player.respell_the_folder,
    Player.delete_snakemakes_records,
    Player.tamper_with_a_table,
]
HARMLESS = [
    Player.add_a_comment,
    Player.copy_the_results_without_their_dates,
    Player.move_the_prices,
    Player.plan_another_run,
    Player.respell_the_folder,
    Player.delete_snakemakes_records,
]


@pytest.mark.parametrize("seed", SEEDS)
def test_a_command_that_succeeds_leaves_the_tables_of_a_clean_build(seed, tmp_path):
    rng = random.Random(seed)
    player = Player(tmp_path, rng)
    player.command()
    harmless = rng.sample(HARMLESS, len(HARMLESS))
    for step, edit in enumerate(rng.sample(EDITS, len(EDITS))):
        if step % 2 == 0 and (moves := harmless[step : step + 2]):
            player.story += [move.__name__ for move in moves]
            for move in moves:
                move(player)
            assert player.checkout.would_make(*player.arguments()) == set(), player.story
        for move in [*rng.sample(DISTURBANCES, rng.randrange(3)), edit]:
            player.story.append(move.__name__)
            move(player)
        player.command()


class Researcher:
    """A user who edits a study of their own."""

    def __init__(self, folder, rng):
        self.checkout = Checkout.with_small_study(folder / "played")
        self.study, self.story = own_study.OwnStudy(folder, rng), []

    def start(self, *options, outdir="out"):
        arguments = *self.study.arguments(outdir), *options
        return self.checkout.start(*arguments, variables=self.study.variables)

    def command(self, *options, outdir="out"):
        with self.start(*options, outdir=outdir) as run:
            printed = run.communicate()[0]
        assert run.returncode == 0, (self.story, printed[-3000:])
        return printed

    def table(self, outdir="out"):
        return (self.checkout.folder / outdir / "summaries/logs.csv").read_text()

    def clean_table(self):
        self.command(outdir=(outdir := f"clean/{len(self.story)}"))
        return self.table(outdir)


@pytest.mark.parametrize("seed", SEEDS)
def test_every_edit_of_ones_own_study_leaves_the_table_of_a_clean_build(seed, tmp_path):
    rng = random.Random(seed)
    user = Researcher(tmp_path, rng)
    user.command()
    for step, edit in enumerate(rng.sample(own_study.EDITS, len(own_study.EDITS))):
        if step % 6 == 0:
            user.study.move()
            assert "Nothing would run" in user.command("--dry-run"), user.story
        before = user.table()
        user.story.append(edit.__name__)
        edit(user.study)
        user.command()
        assert before != user.table() == user.clean_table(), user.story


@pytest.mark.parametrize("edit", ["edit_the_code", "edit_parquet", "edit_what_a_trial_misses"])
def test_a_save_between_two_shards_gives_no_table_of_both_versions(edit, tmp_path):
    user = Researcher(tmp_path, random.Random(0))
    user.study.shard_size = 10
    with user.start("--cores", "1") as run:
        while run.poll() is None and not any(user.checkout.folder.glob("out/shards/*/[!.]*")):
            time.sleep(0.01)
        getattr(user.study, edit)()
        printed = run.communicate()[0]
    assert run.returncode != 0 and re.search("[Rr]un (it|the command) again", printed), printed[
        -3000:
    ]
    user.command()
    assert user.table() == user.clean_table()
