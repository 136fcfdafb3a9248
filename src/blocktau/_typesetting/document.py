"""Compiles a Typst document in a folder that holds only its source and its declared results."""

import json
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any
from warnings import warn

import typst

from blocktau._typesetting.writing_systems import printable, unprintable
from blocktau.storage import write_facts

SHARED = Path(__file__).with_name("typst")


def compile_document(
    main: Path,
    results: dict[Path, Path],
    provenance: dict[str, Any],
    record: Path,
    name: str,
    folders: dict[str, Path],
) -> bytes:
    """Return the PDF of `main`, and write its `provenance` to the file `record`.

    The document sees the files beside it, the layout under /shared, and each of `folders` under its
    key. Under /results it sees the results, the record as `name`, and their list as index.json.
    """
    with TemporaryDirectory() as folder:
        root = Path(folder)
        # The copies must be writable, whatever the originals are.
        for inside, source in ({"": main.parent, "shared": SHARED} | folders).items():
            for file in source.glob("**/[!.]*.*"):
                place(root / inside / file.relative_to(source), file.read_bytes())
        texts = {
            n: f.read_text("utf-8") for n, f in results.items() if f.suffix in (".csv", ".json")
        }
        stand_ins = unprintable(texts.values())
        write_facts(provenance | {"replaced_names": {v: k for k, v in stand_ins.items()}}, record)
        texts[Path(name)] = record.read_text("utf-8")
        files = results | {Path(name): record}
        # The text finds a file by a name that it has read, and so by that name's placeholder.
        paths = {result: printable(str(result), stand_ins) for result in files}
        for result, file in files.items():
            content = (
                printable(texts[result], stand_ins).encode()
                if result in texts
                else file.read_bytes()
            )
            place(root / "results" / paths[result], content)
        (root / "results/index.json").write_text(json.dumps(sorted(paths.values())))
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
