"""Gives every claim its verdict."""

from collections import Counter
from typing import Any

import pandas as pd

from blocktau.storage import write_facts, write_table
from scripts.claims import (
    conditional,
    markets,
    risk,
    simulations,
    structure,
    timings,
    variances,
    verdicts,
)
from scripts.claims.results import Results
from scripts.claims.verdicts import NOT_TESTED, Claim, Finding, Untestable
from scripts.job import running, tell

AREAS = {
    "Block structure": structure,
    "Variances": variances,
    "Simulations": simulations,
    "Conditional": conditional,
    "Computing time": timings,
    "Risk study": risk,
    "Other markets": markets,
}


def finding(claim: Claim, results: Results) -> Finding:
    try:
        return claim.decide(results)
    except (Untestable, KeyError) as missing:  # an estimator, level or setting that is not run
        return Finding(NOT_TESTED, f"This config lacks what the claim needs: {missing}.")


def judge(results: Results) -> list[dict[str, Any]]:
    return [
        {
            "id": f"{module.__name__.rpartition('.')[2]}.{name}",
            "area": area,
            "claim": claim.statement,
            "source": claim.source,
            "rule": claim.rule,
            **finding(claim, results)._asdict(),
        }
        for area, module in AREAS.items()
        for name, claim in list(vars(module).items())
        if isinstance(claim, Claim)
    ]


if __name__ == "__main__":
    with running(globals()) as job:
        claims = judge(Results(job.input.results, job.params.markets))
        write_table(
            pd.DataFrame(claims)[["claim", "source", "verdict", "evidence"]], job.output("claims")
        )
        conventions = {
            key: value for key, value in vars(verdicts).items() if isinstance(value, float)
        }
        write_facts({"claims": claims, "conventions": conventions}, job.output("facts"))
        counts = Counter(claim["verdict"] for claim in claims).most_common()
        tell(f"Of {len(claims)} claims: {', '.join(f'{n} {verdict}' for verdict, n in counts)}.")
