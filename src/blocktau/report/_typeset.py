"""Compiles a Typst document that may use the sections of the risk report."""

from pathlib import Path
from typing import Any

from blocktau._typesetting import compile_document

SOURCE = Path(__file__).with_name("typst")
REPORT = SOURCE / "report.typ"


def typeset(
    main: Path, results: dict[Path, Path], provenance: dict[str, Any], record: Path, name: str
) -> bytes:
    """Compile a Typst document that can read only the results that are declared.

    The document sees the files beside it, the report's own source under /report, its layout under
    /shared, and the results under /results, where index.json lists their names.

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
    return compile_document(main, results, provenance, record, name, {"report": SOURCE})
