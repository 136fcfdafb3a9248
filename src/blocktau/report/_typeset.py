"""Compiles a Typst document in a folder that holds only its source and its declared results."""

import json
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any
from warnings import warn

import typst

from blocktau.report._writing_systems import printable, unprintable
from blocktau.storage import write_facts

SOURCE = Path(__file__).with_name("typst")
REPORT = SOURCE / "report.typ"


def typeset(
    main: Path, results: dict[Path, Path], provenance: dict[str, Any], record: Path, name: str
) -> bytes:
    """Compile a Typst document that can read only the results that are declared.

    The document sees the files beside it, the report's own source under /report, and the results
    under /results, where index.json lists their names.

    Args:
        main: The main Typst file.
        results: The file of each result, by its name under /results.
        provenance: The record of what the document is made from, as `provenance` returns it.
        record: The file to which that record is written, with any names that no font could print.
        name: The name of the record under /results.

    Returns:
        The PDF.

    Raises:
        ValueError: If the document does not compile. A warning of Typst becomes a Python warning.

    Examples:
        >>> import blocktau as bt
        >>> from pathlib import Path
        >>> _ = Path("main.typ").write_text("Hello")
        >>> bt.report.typeset(Path("main.typ"), {}, {}, Path("made.json"), "made.json")[:4]
        b'%PDF'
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
    for warning in warnings:  # it can mean that text was dropped, or only that Typst is newer
        warn(f"Check {main.stem}.pdf, since Typst warns: {warning.diagnostic}", stacklevel=2)
    assert isinstance(pdf, bytes)
    return pdf


def place(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)
