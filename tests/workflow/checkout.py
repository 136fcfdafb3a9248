"""A copy of the project to run the real DAG in."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import yaml

from tests.workflow.markets import made_up_prices

ROOT = Path(__file__).parents[2]
SEEDS = range(int(os.environ.get("BLOCKTAU_TEST_SEQUENCES", 1)))
PARTS = ["Snakefile", "config.yaml", "setup.py", "pyproject.toml", "README.md", "LICENSE", "run"]
FOLDERS = ["src", "workflow", "manuscript", "envs", "profiles", "benchmarks", "reference"]
KERNELS = ["src/blocktau/kernels/_native.abi3.so", "build/kernels.json"]


def copy_project(folder):
    folder.mkdir(parents=True)
    for name in PARTS:
        shutil.copy2(ROOT / name, folder)
    for name in FOLDERS:
        shutil.copytree(
            ROOT / name,
            folder / name,
            ignore=shutil.ignore_patterns("*.so", "*.egg-info", "__pycache__"),
        )


class Checkout:
    def __init__(self, folder):
        self.folder = folder

    @classmethod
    def with_small_study(cls, folder):
        """The quick study with two values on each grid, on made-up prices, so with no download."""
        copy_project(folder)
        for name in filter(lambda name: (ROOT / name).exists(), KERNELS):
            (folder / name).parent.mkdir(exist_ok=True)
            shutil.copy2(ROOT / name, folder / name)
        made_up_prices().to_csv(folder / "prices.csv")
        checkout = cls(folder)

        def shrink(config):
            quick = yaml.safe_load((ROOT / "workflow/quick.yaml").read_text())
            config |= {"prices": "prices.csv", "outdir": "out", "timing_precision": 1}
            config["theory"] |= {
                "batches": 5,
                "map": config["theory"]["map"] | quick["theory"]["map"],
            }
            config["theory"]["replications"] = 100
            config["random_groups"]["count"] = 5
            comparisons = config["comparisons"]
            comparisons["draws"] |= {"count": 3, "sizes": [4, 8], "n_groups": 3}
            comparisons["draws"] |= {"fit_days": 150, "generator_days": 100, "test_days": 60}
            comparisons["later_taus"] = {"window_days": [60, 120], "later_days": 60}
            comparisons["correlations"] = comparisons["later_taus"].copy()
            comparisons["minimum_variance"]["window_days"] = 150
            comparisons["windows"] |= {"assets": 8, "simulated_markets": 1}
            comparisons["known_quantile"]["replications"] = 1
            comparisons["given_volatility"] |= {"fit_days": 200, "test_days": 100}
            config["evidence"]["find_groups"]["cases"] = [[[5, 5], 0.5, 0.1]]
            for settings in config["evidence"].values():
                if "replications" in settings:
                    settings["replications"] = 10
            for experiment in [*config["experiments"].values(), *config["timings"].values()]:
                grid = experiment.get("grid", {})
                experiment["grid"] = {
                    k: v[8:11] if k == "tau12" else v[:2] for k, v in grid.items()
                }
                experiment |= {"replications": 100, "shard_size": 100}
            config["experiments"]["conditional_student"]["settings"]["n"] = 40  # on the grid

        checkout.edit_config(shrink)
        return checkout

    def copy(self, folder):
        shutil.copytree(self.folder, folder, symlinks=True)
        return Checkout(folder)

    def edit_config(self, change):
        path = self.folder / "config.yaml"
        config = yaml.safe_load(path.read_text())
        change(config)
        path.write_text(yaml.safe_dump(config, sort_keys=False))

    def append(self, name, text):
        with (self.folder / name).open("a") as file:
            file.write(text)

    def start(self, *arguments, launcher=False, variables=(), **options):
        """Plain Snakemake; or the launcher, which ./run ends in."""
        environment = {
            k: v for k, v in os.environ.items() if k not in ("BLOCKTAU_CALLED_FROM", "PYTHONPATH")
        }
        environment.update(variables)
        if not (venv := self.folder / ".venv").exists():  # so that Python's own path has spaces too
            venv.symlink_to(sys.prefix)
        program = ["snakemake", "--cores", "all", "--nocolor"]
        if launcher:
            program, environment["PYTHONPATH"] = ["blocktau", "reproduce"], str(self.folder / "src")
        command = [venv / "bin/python", "-m", *program, *arguments]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
        return subprocess.Popen(command, env=environment, **{"cwd": self.folder} | pipes | options)

    def run(self, *arguments, succeeds=True, **options):
        with self.start(*arguments, **options) as process:
            printed = process.communicate()[0]
        assert (process.returncode == 0) == succeeds, printed[-6000:]
        return printed

    def would_make(self, *arguments):
        """The first output of each job that a run would start."""
        printed = self.run("--dry-run", *arguments)
        return {
            line.split(", ")[0].removeprefix("out/")
            for line in re.findall(r"^ +output: (.*)", printed, re.M)
        }
