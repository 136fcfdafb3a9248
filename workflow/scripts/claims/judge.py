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
from scripts.claims.verdicts import REFUTED, Claim
from scripts.job import running, tell

AREAS = [
    structure.AREA,
    variances.AREA,
    simulations.AREA,
    conditional.AREA,
    timings.AREA,
    risk.AREA,
    markets.AREA,
]
CLAIMS = [claim for area in AREAS for claim in area.claims]
COLUMNS = ["claim", "source", "verdict", "evidence", "kind"]


def judged(claim: Claim, results: Results) -> dict[str, Any]:
    verdict, evidence = claim.judge(results)
    terms = ("id", "area", "source", "rule", "given", "hedge", "of_a_figure")
    return {term: getattr(claim, term) for term in terms} | {
        "claim": claim.statement,
        "verdict": verdict,
        "evidence": evidence,
        "kind": claim.kind if verdict == REFUTED else "",
    }


if __name__ == "__main__":
    with running(globals()) as job:
        results = Results(job.input.results, job.params.markets)
        claims = [judged(claim, results) for claim in CLAIMS]
        write_table(pd.DataFrame(claims)[COLUMNS], job.output("claims"))
        facts = {
            "claims": claims,
            "identities": [identity for area in AREAS for identity in area.identities],
            "conventions": {k: v for k, v in vars(verdicts).items() if isinstance(v, float)},
        }
        write_facts(facts, job.output("facts"))
        counts = Counter(claim["verdict"] for claim in claims).most_common()
        tell(f"Of {len(claims)} claims: {', '.join(f'{n} {verdict}' for verdict, n in counts)}.")
