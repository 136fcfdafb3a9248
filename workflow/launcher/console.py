"""A concise Snakemake logger: it shows progress, then the results or the cause of failure.

Everything else stays in Snakemake's log. The lines of a job's log that start with PREFIX are
repeated on the console.
"""

import logging
import os
import shutil
import sys
import time
from pathlib import Path
from typing import Any

from snakemake_interface_logger_plugins.base import LogHandlerBase
from snakemake_interface_logger_plugins.common import LogEvent
from snakemake_interface_logger_plugins.registry import LoggerPluginRegistry

from launcher.progress import Progress, StartedJob, duration
from plan.disk import write_trouble

PREFIX = "blocktau: "
# If the output is not a terminal, progress takes at most this many lines.
PROGRESS_LINES = 8
MOST_SHOWN = 3


def register(mode: str) -> str:
    """Make this module a logger plugin of this process alone, and return its name.

    `mode` is "progress", "quiet", or "errors" for a command that runs no job, such as a dry run.
    """
    LoggerPluginRegistry().register_plugin("blocktau", sys.modules[__name__])
    os.environ["BLOCKTAU_CONSOLE"] = mode
    return "blocktau"


def paths(shown: list[str]) -> list[str]:
    """Strip the flags that Snakemake appends to file names in parentheses."""
    return [name.rpartition(" (")[0] if name.endswith(")") else name for name in shown]


def read(log: str) -> str:
    try:
        return Path(log).read_text(encoding="utf-8", errors="replace")
    except OSError:
        return ""


def failure(error: dict[str, Any]) -> str:
    logs = paths(error["log"])
    _, marked, cause = f"\n{read(logs[0])}".rpartition(f"\n{PREFIX}") if logs else ("", "", "")
    if not marked:
        # Of a group of jobs, Snakemake does not pass on what the cluster said.
        refused = "It never started. On a cluster, check the account, partition and resources."
        has_started = any(map(os.path.exists, logs))
        trouble = write_trouble(Path(logs[0]).parent) if logs else None
        killed = "It was killed. Is memory or disk short?"
        cause = trouble or error["rule_msg"] or (killed if has_started else refused)
    return f"{cause.strip()}\n  (rule {error['rule_name']}; see {', '.join(logs)})"


def agreement(finished: list[StartedJob]) -> list[str]:
    """Say whether a run that has just made the article agrees with the reference results.

    Of a run with other settings, nothing is said.
    """
    made = (Path(job.outputs[0]).parent for job in finished if job.rule == "manuscript")
    if (folder := next(made, None)) is None:
        return []
    with_supplement = any(job.rule == "supplement_pdf" for job in finished)
    documents = ["manuscript.pdf", "supplement.pdf"] if with_supplement else ["manuscript.pdf"]
    try:
        from verification.comparison import CheckedRun, Comparison
        from verification.runs import Run, reference_for

        run = Run.at(folder)
        reference = reference_for(config := run.config_of("manuscript.pdf"))
        if config != reference.config_of("manuscript.pdf"):
            return []
        ours, theirs = CheckedRun.of(run, documents), CheckedRun.of(reference)
    except (ImportError, ValueError):  # with --sdm conda, this Python may lack pandas
        return []
    if Comparison(ours, theirs).agrees:
        return ["This run agrees with the reference results."]
    return [f"This run does NOT agree with the reference results. See: blocktau verify {folder}"]


class LogHandler(LogHandlerBase):
    writes_to_stream = has_filter = has_formatter = True
    writes_to_file = needs_rulegraph = False

    def __post_init__(self) -> None:
        self.is_run = self.line_is_open = False
        self.mode = os.environ["BLOCKTAU_CONSOLE"]
        self.progress: Progress | None = None
        self.expected: dict[str, float] = {}
        self.running: dict[int, StartedJob] = {}
        self.failed: dict[int, dict[str, Any]] = {}
        self.errors: list[str] = []
        self.remarks: list[str] = []

    def emit(self, record: Any) -> None:
        match getattr(record, "event", None):
            case LogEvent.WORKFLOW_STARTED:
                self.is_run = True
            case LogEvent.RUN_INFO if self.progress is None:
                total = sum(count for rule, count in record.stats.items() if rule != "total")
                self.progress = Progress(total, self.expected, record.created)
                self.show_progress(record.created)
            case LogEvent.JOB_INFO:
                inputs, outputs, logs = map(paths, (record.input, record.output, record.log))
                self.running[record.jobid] = StartedJob(record.rule_name, inputs, outputs, logs)
            case LogEvent.JOB_FINISHED if self.progress and record.job_id in self.running:
                self.failed.pop(record.job_id, None)  # a retry has mended it
                self.progress.finish(self.running.pop(record.job_id))
                self.show_progress(record.created)
            case LogEvent.JOB_ERROR:
                self.failed[record.jobid] = vars(record)
            case LogEvent.GROUP_ERROR:
                self.failed |= {error["jobid"]: error for error in record.job_error_info}
            case _ if hasattr(record, "expected_seconds"):  # from plan.announcement
                self.expected = record.expected_seconds
            case _ if not self.is_run:
                self.remarks.append(record.getMessage())
            case _ if record.levelno >= logging.ERROR:
                self.errors.append(record.getMessage().strip())

    def show_progress(self, now: float) -> None:
        if self.mode != "progress" or self.progress is None:
            return
        done, total = len(self.progress.finished), self.progress.total
        if sys.stderr.isatty():
            line = f"{PREFIX}{self.progress.describe(now)}"[
                : shutil.get_terminal_size().columns - 1
            ]
            print(f"\r\033[K{line}", end="", file=sys.stderr, flush=True)
            self.line_is_open = True
        elif 0 < done < total and done % -(-total // PROGRESS_LINES) == 0:
            self.say(self.progress.describe(now))

    def say(self, words: str, prefix: str = PREFIX) -> None:
        start = "\r\033[K" if self.line_is_open else ""
        print(f"{start}{prefix}{words}", file=sys.stderr, flush=True)
        self.line_is_open = False

    def close(self) -> None:
        if self.is_run:
            for words in self.closing_words():
                self.say(words)
        else:  # a report, an unlock or the like, in Snakemake's words
            for words in self.remarks:
                self.say(words, prefix="")
        self.is_run, self.remarks = False, []  # logging closes its handlers again on exit
        super().close()

    def closing_words(self) -> list[str]:
        if self.failed:
            causes = sorted(map(failure, self.failed.values()), key=lambda c: "killed" in c)
            more = len(causes) - MOST_SHOWN
            return [*([f"{more} more jobs failed."] if more > 0 else []), *causes[:MOST_SHOWN]]
        if self.errors or self.mode == "errors" or isinstance(sys.exception(), SystemExit):
            return self.errors[-MOST_SHOWN:]
        if self.progress is None:
            return ["Nothing to be done: every result is up to date."]
        done, total = len(self.progress.finished), self.progress.total
        if done < total:
            return [f"Stopped after {done} of {total} jobs. The same command resumes."]
        logs = (read(log) for job in self.progress.finished for log in job.logs)
        told = [line for log in logs for line in log.splitlines() if line.startswith(PREFIX)]
        return [
            f"Finished {done} jobs in {duration(time.time() - self.progress.started)}.",
            *(line.removeprefix(PREFIX) for line in told),
            *agreement(self.progress.finished),
            *(f"see {Path(path).resolve()}" for path in self.progress.end_products()),
        ]
