"""Compiles a Typst document in a folder that holds its source and its declared results, no more."""

import shutil
from collections.abc import Iterable
from pathlib import Path
from tempfile import TemporaryDirectory

import typst

from scripts.job import running


def typeset(main: Path, results: Iterable[str], outdir: Path) -> bytes:
    with TemporaryDirectory() as folder:
        root = Path(folder)
        shutil.copytree(main.parent, root, dirs_exist_ok=True)
        for result in results:
            staged = root / "results" / Path(result).relative_to(outdir)
            staged.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(result, staged)
        try:
            pdf, warnings = typst.compile_with_warnings(str(root / main.name), root=folder)
        except typst.TypstError as error:
            raise ValueError(f"{main} does not compile.\n{error.diagnostic}") from None
    for warning in warnings:
        print(warning.diagnostic)
    assert isinstance(pdf, bytes)
    return pdf


if __name__ == "__main__":
    with running(globals()) as job:
        pdf = job.output("pdf")
        pdf.write_bytes(typeset(Path(job.input.main), job.input.results, pdf.parent))
