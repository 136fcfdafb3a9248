"""The last lines of a run: where its PDF is, or why it stopped."""

import re
import sys
from contextlib import suppress
from pathlib import Path


def repeat_causes(run_log: str) -> None:
    """Snakemake's account of a failed job is long. That job's log has the cause."""
    with suppress(OSError):
        failed = re.findall(r"log: (.+?\.log)\b.*\(check log file", Path(run_log).read_text())
        for job_log in dict.fromkeys(failed):
            for cause in re.findall(r"^blocktau: .*", Path(job_log).read_text(), re.MULTILINE):
                print(cause, file=sys.stderr)


def point_to_pdfs(outdir: str) -> None:
    for pdf in sorted(Path(outdir).glob("[!.]*.pdf")):
        print(f"blocktau: see {pdf.resolve()}", file=sys.stderr)
