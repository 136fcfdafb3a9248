"""Compiles a Typst document in a folder that holds its source and its declared results, no more."""

import json
import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

import typst

from scripts.job import running
from scripts.report.provenance import provenance


def typeset(
    main: Path, text: list[Path], results: dict[Path, Path], inputs: dict[str, str]
) -> bytes:
    """`results` maps a name under results/ to its file. results/index.json lists those names."""
    with TemporaryDirectory() as folder:
        root = Path(folder)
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


if __name__ == "__main__":
    with running(globals()) as job:
        main, record = Path(job.input.main), Path(job.declared.provenance)
        results = {Path(file).relative_to(record.parent): Path(file) for file in job.input.results}
        source = json.loads(results[Path("market/source.json")].read_bytes())
        data = source["sha256"] | job.params.checksums
        facts = provenance(main.resolve().parents[1], job.params.config, data, results)
        job.output("provenance").write_text(json.dumps(facts, indent=1))
        results[Path(record.name)] = job.output("provenance")
        text = [*map(Path, job.input.text)]
        job.output("pdf").write_bytes(typeset(main, text, results, {"provenance": record.stem}))
