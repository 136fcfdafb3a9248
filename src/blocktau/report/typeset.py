"""Compiles a Typst document in a folder that holds its source and its declared results, no more."""

import json
import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

import typst

SOURCE = Path(__file__).with_name("typst")


def typeset(
    main: Path, text: list[Path], results: dict[Path, Path], inputs: dict[str, str]
) -> bytes:
    """`results` maps a name under results/ to its file. results/index.json lists those names."""
    with TemporaryDirectory() as folder:
        root = Path(folder)
        shutil.copytree(SOURCE, root / "report")
        copies = {file.relative_to(main.parent): file for file in text}
        for name, file in (copies | {"results" / n: f for n, f in results.items()}).items():
            (root / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(file, root / name)
        (root / "results/index.json").write_text(json.dumps(sorted(map(str, results))))
        try:
            pdf, warnings = typst.compile_with_warnings(
                str(root / main.name), root=folder, sys_inputs=inputs
            )
        except typst.TypstError as error:
            raise ValueError(f"{main} does not compile.\n{error.diagnostic}") from None
    if warnings:  # a warning can mean that text was dropped
        raise ValueError(f"{main} compiles with a warning.\n{warnings[0].diagnostic}")
    assert isinstance(pdf, bytes)
    return pdf
