"""Compiles a Typst document in a folder that holds its source and its declared results, no more."""

import json
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import typst

from blocktau.report._writing_systems import printable, unprintable
from blocktau.storage import write_facts

SOURCE = Path(__file__).with_name("typst")
REPORT = SOURCE / "report.typ"


def typeset(
    main: Path, results: dict[Path, Path], provenance: dict[str, Any], record: Path, name: str
) -> bytes:
    """The PDF of `main`, which sees the files beside it, and the report's own under /report.

    `results` maps a name under /results to its file, and /results/index.json lists those names.
    The provenance is written to `record`, with any replaced names, and is the result `name`.
    """
    with TemporaryDirectory() as folder:
        root = Path(folder)
        # The copies must be writable, whatever the originals are.
        for source, copy in (main.parent, root), (SOURCE, root / "report"):
            for file in source.glob("**/[!.]*.*"):
                place(copy / file.relative_to(source), file.read_bytes())
        texts = {
            n: f.read_text("utf-8") for n, f in results.items() if f.suffix in (".csv", ".json")
        }
        stand_ins = unprintable(texts.values())
        write_facts(provenance | {"replaced_names": {v: k for k, v in stand_ins.items()}}, record)
        texts[Path(name)] = record.read_text("utf-8")
        for result, file in (results | {Path(name): record}).items():
            content = (
                printable(texts[result], stand_ins).encode()
                if result in texts
                else file.read_bytes()
            )
            place(root / "results" / result, content)
        (root / "results/index.json").write_text(json.dumps(sorted(map(str, [*results, name]))))
        try:
            pdf, warnings = typst.compile_with_warnings(
                str(root / main.name), root=folder, sys_inputs={"provenance": Path(name).stem}
            )
        except typst.TypstError as error:
            raise ValueError(f"{main} does not compile.\n{error.diagnostic}") from None
    if warnings:  # a warning can mean that text was dropped
        raise ValueError(f"{main} compiles with a warning.\n{warnings[0].diagnostic}")
    assert isinstance(pdf, bytes)
    return pdf


def place(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)
