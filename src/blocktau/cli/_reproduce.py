"""blocktau reproduce [--quick] [--plan] [snakemake arguments]

Rebuilds the paper from raw inputs, into results/ under the current folder.

  --quick   few replications, for a first look, into results/quick/
  --plan    say what would run and why, with its core-hours and disk, and run nothing

Any other argument goes to Snakemake: a target such as `paper`, `figure_4` or `supplement`,
--config seed=2, --configfile FILE, --cores 4, --profile workflow/profiles/slurm.
`snakemake --help` lists them.
"""

from blocktau.cli._extras import require_extra
from blocktau.cli._study import put_study_on_path


def main(arguments: list[str]) -> int:
    if {"-h", "--help"} & {*arguments}:
        print(__doc__)
        return 0
    require_extra("study", "snakemake")
    put_study_on_path()
    from launcher.command import launch

    return launch(arguments)
