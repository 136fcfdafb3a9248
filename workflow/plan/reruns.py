"""Lets the receipts decide which of the study's jobs run.

Snakemake would decide by dates, and has no public way to be told otherwise. So this module, alone
in the project, wraps one of its private steps. docs/development/architecture.md says more.
"""

import os
import time
from collections.abc import Iterable
from contextlib import suppress
from itertools import chain
from pathlib import Path
from typing import Any

from snakemake.dag import DAG
from snakemake.jobs import Reason

from plan import kernels
from plan.announcement import announce, announce_touch
from plan.causes import FORCED, MISSING, Cause, Trigger, first_cause, missing_outputs
from plan.costs import Costs
from plan.fingerprints import fingerprint, remember_fingerprints
from plan.own_record import OwnCode
from plan.paths import PACKAGES
from plan.touch import accept


class InOurWords(Reason):  # type: ignore[misc]
    """A reason for which Snakemake has no words, such as a result that was edited by hand."""

    def __init__(self, words: str) -> None:
        super().__init__()
        self.words = words

    def __str__(self) -> str:
        return self.words

    def __bool__(self) -> bool:
        return not self.finished


def rerun_by_content(rules: Iterable[Any], with_conda: bool, costs: Costs) -> None:
    """Take over the decision for those of `rules` that run a script."""
    ours = {rule for rule in rules if rule.script}
    by_dates, is_announced = DAG.update_needrun, False

    async def by_content(dag: Any, *given: Any, **named: Any) -> None:
        nonlocal is_announced
        if not dag.workflow.is_main_process:  # a cluster's job has been told what to run
            return await by_dates(dag, *given, **named)
        jobs = [
            job for job in chain(*dag.toposorted()) if job.rule in ours and not dag.finished(job)
        ]
        causes = causes_of(jobs, dag, with_conda)
        # Snakemake neither looks at the dates of a finished job, nor reruns it for another's sake.
        current = {job for job in jobs if job not in causes and not is_left_to_snakemake(job, dag)}
        dag._finished |= current
        await by_dates(dag, *given, **named)
        dag._finished -= current
        dag._len -= len(current)
        if not is_announced and dag.workflow.executor_plugin is not None:
            is_announced = True
            before_the_jobs(within_limits(causes, dag), dag.workflow, with_conda, costs)
        return None

    DAG.update_needrun = by_content


def builds_kernels(rule: Any) -> bool:
    return str(rule.script).endswith("build_kernels.py")


def downloads(rule: Any) -> bool:
    return str(rule.script).endswith("fetch_panel.py")


def is_forced(job: Any, dag: Any) -> bool:
    return job.rule in dag.forcerules or not dag.forcefiles.isdisjoint(job.output)


def is_left_to_snakemake(job: Any, dag: Any) -> bool:
    """A panel is pinned by its checksum. It is fetched only if a job that runs finds it missing."""
    return downloads(job.rule) and (is_forced(job, dag) or bool(missing_outputs(job)))


def causes_of(jobs: list[Any], dag: Any, with_conda: bool) -> dict[Any, Cause]:
    """Return the first cause for each job that must run. `jobs` has every job after its sources."""
    chosen = {Trigger(trigger.item_to_choice()) for trigger in dag.workflow.rerun_triggers}
    triggers = chosen | {Trigger.FILES}
    causes: dict[Any, Cause] = {}
    for job in jobs:
        if builds_kernels(job.rule) or downloads(job.rule):
            continue
        if sources := [other for other in dag._dependencies[job] if other in causes]:
            causes[job] = causes[sources[0]]
        elif cause := first_cause(job, triggers, with_conda):
            causes[job] = cause
            explain(job, cause, dag)
        elif is_forced(job, dag):
            causes[job] = FORCED
    # Missing kernels change no result, so they are built only for a job that will run.
    for job in jobs:
        is_wanted = builds_kernels(job.rule) and (causes or job in dag.targetjobs)
        if is_wanted and (cause := cause_to_compile(job, dag)):
            causes[job] = cause
            explain(job, cause, dag)
    return causes


def cause_to_compile(job: Any, dag: Any) -> Cause | None:
    if missing_outputs(job):
        return MISSING
    if not kernels.are_current():
        return Cause(Trigger.CODE, "the compiled kernels are not those of their sources")
    return FORCED if is_forced(job, dag) else None


def explain(job: Any, cause: Cause, dag: Any) -> None:
    """Make Snakemake run the job, and give the reason that a dry run prints."""
    reason = dag.reason(job)
    if cause is MISSING:
        reason.missing_output.update(missing_outputs(job))
    elif cause.trigger is Trigger.PARAMS:
        reason.params_changed = cause.words
    elif cause.trigger is Trigger.CODE:
        reason.code_changed = True
    elif cause.trigger is Trigger.INPUT:
        reason.input_changed = True
    elif cause.trigger is Trigger.SOFTWARE:
        reason.software_stack_changed = True
    else:
        dag._reason[job] = InOurWords(f"Out of date, since {cause.words}")


def within_limits(causes: dict[Any, Cause], dag: Any) -> dict[Any, Cause]:
    """Leave out the jobs that Snakemake is about to drop for --until and --omit-from."""
    kept = set(causes) - set(dag.downstream_of_omitfrom())
    if dag.untilrules or dag.untilfiles:
        kept &= set(dag.bfs(dag._dependencies, *dag.until_jobs()))
    return {job: cause for job, cause in causes.items() if job in kept}


def before_the_jobs(
    causes: dict[Any, Cause], workflow: Any, with_conda: bool, costs: Costs
) -> None:
    if workflow.touch:
        results = [job for job in causes if not builds_kernels(job.rule)]
        complete = [job for job in results if not missing_outputs(job)]
        for job in complete:
            accept(job, with_conda)
        announce_touch(len(complete), len(results) - len(complete))
    else:
        if causes and not workflow.dryrun:
            prepare(causes)
        announce(causes, costs, workflow.dryrun)
    remember_fingerprints()


def prepare(jobs: Iterable[Any]) -> None:
    """Fingerprint files once for all jobs, and mend dates that Snakemake would stop at."""
    for package, home in PACKAGES.items():
        for source in (home / package).rglob("*.py"):
            fingerprint(source)
    for own in filter(None, map(OwnCode.of, jobs)):
        own.fingerprints_of_inputs()
    for path in {Path(file) for job in jobs for file in job.input}:
        with suppress(OSError):
            if path.stat().st_mtime > time.time():
                os.utime(path)
