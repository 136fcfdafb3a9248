"""A user's file of groups, matched to the assets held."""

import pandas as pd

from blocktau.report import groups_for
from blocktau.storage import write_facts
from scripts.job import require_unchanged, running

if __name__ == "__main__":
    with running(globals()) as job:
        returns, file = pd.read_parquet(job.input.returns).fillna(0), job.params.groups
        groups = groups_for(file["path"], returns, **(job.params.settings["read_groups"] or {}))
        require_unchanged(**file)
        write_facts(groups, job.output("groups"))
