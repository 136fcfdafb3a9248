"""blocktau reproduce [--quick] [snakemake arguments]

Rebuilds the paper from raw inputs, into results/ under the current folder.

  --quick   few replications, for a first look, into results/quick/

Any other argument goes to Snakemake: a target such as `risk`, --config seed=2, --configfile FILE,
--dry-run, --cores 4, --profile workflow/profiles/slurm. `snakemake --help` lists them.
"""

import sys
from pathlib import Path

from blocktau.cli._extras import require_extra

PACKAGE = Path(__file__).resolve().parents[1]
# A wheel carries the study inside the package. In a checkout it is two folders up.
STUDY = PACKAGE / "_study" if (PACKAGE / "_study").is_dir() else PACKAGE.parents[1]


def main(arguments: list[str]) -> int:
    if {"-h", "--help"} & {*arguments}:
        print(__doc__)
        return 0
    require_extra("study", "snakemake")
    sys.path.insert(0, str(STUDY / "workflow"))
    from launcher.command import launch

    return launch(arguments)
