"""Says, before the first job starts, which jobs will run and why."""

import os
import sys
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any

from snakemake.logging import logger

from plan.causes import Cause
from plan.costs import Costs, counted_jobs

MOST_CAUSES, MOST_RULES = 5, 3


def announce(causes: dict[Any, Cause], costs: Costs, is_dry: bool) -> None:
    lines = list(in_words(causes))
    if is_dry:
        lines.append(costs.describe(list(causes)) if causes else "Nothing would run.")
    elif causes:
        # The launcher's estimate of the time left rests on these.
        expected = {str(job.output[0]): costs.of_job(job).seconds for job in causes}
        logger.info(costs.describe(list(causes)), extra={"expected_seconds": expected})
    if os.environ.get("BLOCKTAU_CONSOLE") != "quiet":
        for line in lines:
            print(f"blocktau: {line}", file=sys.stdout if is_dry else sys.stderr, flush=True)


def announce_touch(accepted: int, incomplete: int) -> None:
    words = f"blocktau: Accepted the present results of {counted_jobs(accepted)} as up to date."
    if incomplete:
        missing = counted_jobs(incomplete)
        words += f" The results of {missing} are missing, and the next run will make them."
    print(words, file=sys.stderr, flush=True)


def in_words(causes: dict[Any, Cause]) -> Iterator[str]:
    rules: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for job, cause in causes.items():
        rules[cause.words][job.rule.name] += 1
    ordered = sorted(rules.items(), key=lambda item: -item[1].total())
    for words, counts in ordered[:MOST_CAUSES]:
        commonest = dict(counts.most_common(MOST_RULES))
        listed = ", ".join(f"{count:,} of {rule}" for rule, count in commonest.items())
        if rest := counts.total() - sum(commonest.values()):
            listed += f" and {rest:,} more"
        yield f"{counted_jobs(counts.total())}, since {words}: {listed}."
    if others := sum(counts.total() for _, counts in ordered[MOST_CAUSES:]):
        yield f"{others:,} more jobs, for {len(ordered) - MOST_CAUSES} other causes."
