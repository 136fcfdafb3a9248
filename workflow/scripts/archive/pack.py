"""Packs a run into one zip file, which `blocktau verify` checks and from which it can be repeated.

Every file comes from a list: the rule's inputs, the list of sources, or a job's receipt.
"""

import hashlib
import platform
import re
import shlex
from importlib.metadata import distributions
from pathlib import Path

import yaml

from blocktau.storage import read_facts
from plan.config import NUMERAL
from plan.markets import Market
from plan.sources import source_file
from plan.user_files import USER_FILES
from scripts.archive.data_sets import data_sets, supplied
from scripts.archive.lineage import Receipt, lineage
from scripts.archive.own_files import OwnFiles
from scripts.archive.readme import Summary, codecheck, readme
from scripts.archive.rehearsal import rehearse
from scripts.job import Job, running, tell
from verification.runs import MANIFEST, TABLE
from verification.sharing import has_positions, is_shareable, write_zip

OUTDIR = "repeated"
MOST_NAMED = 10
PINS = "source/envs/requirements.txt"
REPEAT = """#!/bin/sh
# Runs the archived study again. It takes a target, and any option of source/run.
cd "$(dirname "$0")"
case ${{1:--}} in -*) set -- {targets} "$@" ;; esac
exec sh source/run "$@" --directory "$PWD"/{folder} --configfile config.yaml
"""


class QuotingNumerals(yaml.SafeDumper):
    """YAML would write the text 1e-3 without quotes, and the study would read a number."""


QuotingNumerals.add_implicit_resolver(
    "tag:yaml.org,2002:float", re.compile(f"{NUMERAL.pattern}$"), None
)


def environment() -> str:
    packages = {f"{found.name}=={found.version}" for found in distributions()}
    return "\n".join(
        [f"# Python {platform.python_version()}", *sorted(packages, key=str.lower), ""]
    )


def results_of(declared: list[Path], receipts: list[Receipt], out: Path) -> set[str]:
    """List the rule's own inputs, and the tables that were made on the way to them."""
    inside = {path.relative_to(out).as_posix() for path in declared if path.is_relative_to(out)}
    made = (name for receipt in receipts for name, _ in receipt["outputs"])
    return inside | set(filter(TABLE.fullmatch, made))


def sources(listed: list[str], receipts: list[Receipt]) -> dict[str, bytes]:
    """A module that a user has added to the checkout counts if a job has loaded it."""
    loaded = {name for receipt in receipts for name in receipt["code"]}
    homes = {"blocktau": "src/", "scripts": "workflow/", "plan": "workflow/"}
    names = {*listed, *(homes.get(name.partition("/")[0], "") + name for name in loaded)}
    return {f"source/{name}": source_file(name).read_bytes() for name in names}


def with_pins(pins: bytes, packages: dict[str, str]) -> bytes:
    """Add the packages that only the user's functions load."""

    def normal(name: str) -> str:
        return re.sub(r"[-_.]+", "-", name).lower()

    known = {normal(line.partition("==")[0]) for line in pins.decode().splitlines()} | {"blocktau"}
    added = [
        f"{name}=={version}\n" for name, version in packages.items() if normal(name) not in known
    ]
    return pins + "".join(sorted(added)).encode()


def config_text(own: OwnFiles, markets: list[Market]) -> bytes:
    config = own.relocated(own.settings) | {"outdir": OUTDIR}
    for market in markets:
        for kind in filter(market.files.get, USER_FILES):
            is_at_top = market is markets[0] and config[kind]
            (config if is_at_top else config["markets"][market.name])[kind] = supplied(market, kind)
    return yaml.dump(config, Dumper=QuotingNumerals, sort_keys=False, allow_unicode=True).encode()


def contents(job: Job, out: Path) -> dict[str, bytes]:
    declared, params = list(map(Path, job.data)), job.params
    receipts = lineage(declared, out)
    own = OwnFiles(params.config, params.settings, receipts)
    own.refuse([*params.private, str(out / "markets")])
    config = config_text(own, params.markets)
    if own.jobs:
        rehearse(own, config, out)
    results = sorted(
        n for n in results_of(declared, receipts, out) if is_shareable(n, params.config)
    )
    summary = Summary(
        title=params.title,
        record=read_facts(job.input.records[0]),
        receipts=receipts,
        results=results,
        statement=params.config["author_statement"],
        experiments=own.relocated(params.added),
        data=data_sets(params.markets, own, out),
        packages=own.packages,
        working_folder=own.working_folder,
        outdir=OUTDIR,
    )
    repeat = REPEAT.format(targets=params.targets, folder=shlex.quote(own.working_folder))
    files = {
        "README.txt": readme(summary).encode(),
        "codecheck.yml": codecheck(summary).encode(),
        "repeat": repeat.encode(),
        "config.yaml": config,
        "environment.txt": environment().encode(),
        **{f"results/{name}": (out / name).read_bytes() for name in results},
        **sources(list(params.source), receipts),
        **own.contents(),
    }
    return files | {PINS: with_pins(files[PINS], own.packages)}


def tell_what_is_shared(files: dict[str, bytes], job: Job) -> None:
    if data := [name for name in files if name.startswith("work/") and not name.endswith(".py")]:
        more = f", and {len(data) - MOST_NAMED:,} more" if len(data) > MOST_NAMED else ""
        tell(f"The archive publishes these data of yours: {', '.join(data[:MOST_NAMED])}{more}.")
    if not job.params.config["author_statement"]:
        tell("For its README, give the authors and the licences in the setting author_statement.")
    if job.params.markets and has_positions(job.params.config):
        tell("The archive lacks the risk report and the supplement, which show your positions.")


if __name__ == "__main__":
    with running(globals()) as job:
        files = contents(job, Path(job.declared.archive).parent)
        sums = [f"{hashlib.sha256(files[name]).hexdigest()}  {name}\n" for name in sorted(files)]
        write_zip(job.output("archive"), files | {MANIFEST: "".join(sums).encode()})
        tell_what_is_shared(files, job)
