"""Lets the receipts decide which of the study's jobs run, and says why they do.

Snakemake would decide by dates, and has no public way to be told otherwise. So this module, alone
in the project, wraps one of its private steps. docs/development/architecture.md says more.
"""

import os
import sys
import time
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain
from pathlib import Path
from typing import Any

from snakemake.dag import DAG
from snakemake.logging import logger

from plan.costs import Costs
from plan.fingerprints import fingerprint, remember_fingerprints
from plan.paths import COMPILED_KERNELS, INSTALLED, PACKAGES
from plan.receipts import differences

MOST_CAUSES, MOST_RULES = 5, 3


def rerun_by_content(rules: Iterable[Any], with_conda: bool, costs: Costs) -> None:
    """Take over the decision for those of `rules` that run a script."""
    # A panel is pinned by its checksum, which its reader checks: no edit fetches it again.
    ours = {rule for rule in rules if rule.script and not rule.script.endswith("fetch_panel.py")}
    for rule in ours:
        if not (INSTALLED or builds_kernels(rule)):
            rule.set_input(kernels=lambda wildcards: str(COMPILED_KERNELS))
    by_dates, told = DAG.update_needrun, False

    async def by_content(dag: Any, *given: Any, **named: Any) -> None:
        nonlocal told
        if not dag.workflow.is_main_process:  # a cluster's job has been told what to run
            return await by_dates(dag, *given, **named)
        jobs = [
            job for job in chain(*dag.toposorted()) if job.rule in ours and not dag.finished(job)
        ]
        causes = causes_of(jobs, dag, with_conda)
        for job in causes:
            dag.reason(job).params_changed = True
        # Snakemake neither looks at the dates of a finished job, nor reruns it for another's sake.
        current = {*jobs} - {*causes}
        dag._finished |= current
        await by_dates(dag, *given, **named)
        dag._finished -= current
        dag._len -= len(current)
        if not told and dag.workflow.executor_plugin is not None:
            told = True
            announce(causes, costs, dag.workflow.dryrun)
        return None

    DAG.update_needrun = by_content


def builds_kernels(rule: Any) -> bool:
    return str(rule.script).endswith("build_kernels.py")


def causes_of(jobs: list[Any], dag: Any, with_conda: bool) -> dict[Any, str]:
    """Return the first cause for each job that must run. `jobs` has every job after its sources."""
    causes: dict[Any, str] = {}
    for job in jobs:
        sources = (other for other in dag._dependencies[job] if not builds_kernels(other.rule))
        is_forced = job.rule in dag.forcerules or not dag.forcefiles.isdisjoint(job.output)
        inherited = (causes[other] for other in sources if other in causes)
        forced = ["they were forced"] * is_forced
        if cause := next(chain(inherited, differences(job, with_conda), forced), None):
            causes[job] = cause
    # Missing kernels change no result, so they are built only for a job that will run.
    if all(builds_kernels(job.rule) and job not in dag.targetjobs for job in causes):
        return {}
    return causes


def announce(causes: dict[Any, str], costs: Costs, is_dry: bool) -> None:
    lines = [*in_words(causes)]
    if is_dry:
        lines += [costs.describe([*causes]) if causes else "Nothing would run."]
    elif causes:
        prepare(causes)
        # The launcher's estimate of the time left rests on these.
        expected = {str(job.output[0]): costs.of_job(job).seconds for job in causes}
        logger.info(costs.describe([*causes]), extra={"expected_seconds": expected})
    remember_fingerprints()
    if os.environ.get("BLOCKTAU_CONSOLE") != "quiet":
        for line in lines:
            print(f"blocktau: {line}", file=sys.stdout if is_dry else sys.stderr, flush=True)


def in_words(causes: dict[Any, str]) -> Iterator[str]:
    rules: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for job, cause in causes.items():
        rules[cause][job.rule.name] += 1
    ordered = sorted(rules.items(), key=lambda item: -item[1].total())
    for cause, counts in ordered[:MOST_CAUSES]:
        named = [f"{count:,} of {rule}" for rule, count in counts.most_common(MOST_RULES)]
        rest = counts.total() - sum(count for _, count in counts.most_common(MOST_RULES))
        listed = ", ".join(named) + f" and {rest:,} more" * (rest > 0)
        yield f"{counts.total():,} job{'s' * (counts.total() > 1)}, since {cause}: {listed}."
    if others := sum(counts.total() for _, counts in ordered[MOST_CAUSES:]):
        yield f"{others:,} more jobs, for {len(ordered) - MOST_CAUSES} other causes."


def prepare(jobs: Iterable[Any]) -> None:
    """Fingerprint the code once for all jobs, and mend dates that Snakemake would stop at."""
    for package, home in PACKAGES.items():
        for source in (home / package).rglob("*.py"):
            fingerprint(source)
    for path in {Path(file) for job in jobs for file in job.input}:
        with suppress(OSError):
            if path.stat().st_mtime > time.time():
                os.utime(path)
