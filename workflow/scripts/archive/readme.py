"""What an archive tells a journal's data editor: its README, and its codecheck.yml."""

import re
import shlex
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import yaml

from scripts.archive.lineage import Receipt

WIDTH = 100
NO_STATEMENT = "None was given, on the authors or on the rights to any code and data of their own."
CONTENTS = """\
results/          the documents, tables and figures of the run
config.yaml       the settings of the run
work/             the author's own functions and their data, if there are any
source/           the code of the library and of the study, under the MIT licence
environment.txt   the version of Python and of every package that was installed
codecheck.yml     the results to compare, in the format of CODECHECK
SHA256SUMS        the checksum of every other file
repeat            a script that runs the study again"""


@dataclass(frozen=True)
class Summary:
    """What is told of an archived run. `record` is the provenance of its first document.

    `experiments` are those that the author has added. `data` has a paragraph on each data set.
    A repetition writes to `outdir` in `working_folder`.
    """

    title: str
    record: dict[str, Any]
    receipts: list[Receipt]
    results: list[str]
    statement: str | None
    experiments: dict[str, Any]
    data: list[str]
    packages: dict[str, str]
    working_folder: str
    outdir: str

    @property
    def repeated(self) -> str:
        return f"{self.working_folder}/{self.outdir}"

    def exhibits(self) -> Iterator[tuple[str, Receipt]]:
        """Yield each document, figure and main table, with the receipt of its job."""
        made = {name: receipt for receipt in self.receipts for name, _ in receipt["outputs"]}
        for name in sorted(made.keys() & self.results, key=lambda name: order(made[name], name)):
            is_summary = name in [f"summaries/{added}.csv" for added in self.experiments]
            if name.endswith(".pdf") or made[name]["job"].startswith("table_") or is_summary:
                yield name, made[name]


def number_in_paper(receipt: Receipt) -> tuple[str, int] | None:
    found = re.fullmatch(r"(figure|table)_(\d+)", receipt["job"])
    return (found[1].title(), int(found[2])) if found else None


def order(receipt: Receipt, name: str) -> tuple[Any, ...]:
    """The documents come first, then the paper's items in its order, and then the rest."""
    return "/" in name, number_in_paper(receipt) or ("other", 0), name


def origin(receipt: Receipt) -> str:
    script = f"source/workflow/{receipt['script']}"
    if number := number_in_paper(receipt):
        return f"The paper's {number[0]} {number[1]}, made by {script}"
    return f"Made by {script}"


def paragraph(text: str, indent: str = "") -> str:
    options: dict[str, Any] = {"break_long_words": False, "break_on_hyphens": False}
    hanging = " " * len(indent)
    return textwrap.fill(text, WIDTH, initial_indent=indent, subsequent_indent=hanging, **options)


def described(name: str, settings: dict[str, Any]) -> str:
    estimators = ", ".join(settings["estimators"])
    return (
        f"The experiment {name} draws samples from the model {settings['model']}, and applies "
        f"these estimators to each: {estimators}. Its other settings are in config.yaml, and "
        "results/my_experiments.pdf describes it."
    )


def cost(run: Summary) -> str:
    seconds = sum(receipt["cost"][1] for receipt in run.receipts)
    megabytes = max(receipt.get("megabytes", 0) for receipt in run.receipts)
    words = (
        f"The times of the {len(run.receipts):,} jobs add up to {seconds / 60:.1f} minutes, on "
        f"this processor: {run.record['cpu']}. One core is enough, and more cores run jobs side by "
        f"side. No job needed more than {megabytes:,} MB of memory. Installing the packages and "
        "compiling the library take a few minutes more."
    )
    if accepted := sum("touched" in receipt for receipt in run.receipts):
        words += (
            f" The results of {accepted:,} of the jobs were accepted with --touch, and so may come "
            "from other code or settings than those in this archive."
        )
    return words


def sections(run: Summary) -> dict[str, list[str]]:
    record = run.record
    versions = record["versions"] | {name.lower(): v for name, v in run.packages.items()}
    changes = ", with changes" if record["uncommitted_changes"] else ""
    compare = f"sh source/run verify {shlex.quote(run.repeated)} --against ."
    return {
        "The author's statement": [paragraph(run.statement or NO_STATEMENT)],
        "Contents": [CONTENTS],
        "Experiments": [paragraph(described(*added), "- ") for added in run.experiments.items()],
        "Data": [paragraph(text, "- ") for text in run.data],
        "Software": [
            paragraph(
                "The study needs Linux or macOS, Python 3.11 to 3.14 and a C compiler. It installs "
                "the packages in source/envs/requirements.txt into source/.venv by itself. This "
                f"run was made on {record['system']}, from the commit {record['commit']}{changes}, "
                f"using {', '.join(f'{name} {version}' for name, version in versions.items())}."
            )
        ],
        "Time and memory": [paragraph(cost(run))],
        "Repeat the run": [
            paragraph(
                f"In this folder, the first command makes every result again, in {run.repeated}/. "
                "The second checks the files of both runs, and compares their tables."
            ),
            f"    sh repeat\n    {compare}",
            paragraph(
                f"The seed is {record['config']['seed']}. With the same processor and versions, "
                "each table has the same bytes, unless it rests on measured times. The first run "
                "needs the internet. To work without it, run `sh repeat fetch` where there is one, "
                "and then copy this folder."
            ),
        ],
        "Each result, and the command that makes it alone": [
            f"results/{name}\n    {origin(receipt)}\n"
            f"    sh repeat {shlex.quote(f'{run.outdir}/{name}')}"
            for name, receipt in run.exhibits()
        ],
    }


def readme(run: Summary) -> str:
    parts = [f"{run.title}\n{'=' * len(run.title)}"]
    for heading, paragraphs in sections(run).items():
        if paragraphs:
            parts += [f"{heading}\n{'-' * len(heading)}", *paragraphs]
    return "\n\n".join(parts) + "\n"


def codecheck(run: Summary) -> str:
    manifest = [
        {"file": f"{run.repeated}/{name}", "comment": f"{origin(receipt)}. See results/{name}."}
        for name, receipt in run.exhibits()
    ]
    content = {"version": "https://codecheck.org.uk/spec/config/1.0/", "manifest": manifest}
    return yaml.safe_dump(content, sort_keys=False, allow_unicode=True, explicit_start=True)
