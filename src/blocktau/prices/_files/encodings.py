"""From bytes in any encoding to UTF-8."""

import codecs
import re
from collections.abc import Iterable
from contextlib import suppress

from blocktau.prices._files.grid import Grid
from blocktau.prices._layout import headings
from blocktau.prices._layout.names import keyword

MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
# Most bytes are valid in each of these, so one is taken only if it spells a known heading.
NATIONAL = ("gb18030", "cp932", "cp949", "cp950", "cp1251", "cp1250")
WESTERN = ("cp1252", "latin-1")
# No Western word has three such characters in a row, nor these signs beside a letter.
GARBLED = re.compile(r"[^\x00-\x7f]{3}|[\x80-\x9f]|[ƒ‰†‡¤¥¦¨¬¯±³¶¹¼½¾÷][^\W\d]")
STEP = 2**22


def spells_a_heading(head: bytes, encoding: str) -> bool:
    def known(encoding: str) -> set[str]:
        cells = re.split(r'[,;|\t\r\n"]', head.decode(encoding, "replace"))
        return {keyword(c) for c in cells if "\ufffd" not in c} & headings.ALL

    return bool(known(encoding) - known("cp1252"))


def transcoded(content: bytes, encoding: str) -> bytes:
    """A step at a time, since a Python string may take four bytes a character."""
    steps = (content[k : k + STEP] for k in range(0, len(content), STEP))
    if encoding != "utf-8":
        return b"".join(text.encode() for text in codecs.iterdecode(steps, encoding))
    for _ in codecs.iterdecode(() if content.isascii() else steps, encoding):
        pass
    return content


def candidates(head: bytes) -> Iterable[str]:
    if marked := [encoding for mark, encoding in MARKS if head.startswith(mark)]:
        yield marked[0]
    elif head.count(0) > len(head) / 4:
        yield "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    else:
        yield "utf-8"
        yield from (encoding for encoding in NATIONAL if spells_a_heading(head, encoding))
        yield from WESTERN


def as_utf8(content: bytes, place: str, given: str | None) -> tuple[bytes, bool]:
    """The text with plain line breaks, and whether its encoding is a guess."""
    for encoding in [given] if given else candidates(content[:2000]):
        with suppress(UnicodeError):
            text = transcoded(content, encoding).removeprefix(codecs.BOM_UTF8).rstrip(b"\0\x1a")
            if b"\r" in text:
                text = text.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
            if b"\0" not in text:
                return text, not given and encoding in WESTERN
    if given:
        raise ValueError(f"{place} is not text in the encoding {given}.")
    raise ValueError(f"{place} is not text, Excel or Parquet. If it is text, set encoding.")


def check_legible(grid: Grid, names: Iterable[str]) -> None:
    if grid.guessed_encoding and (garbled := next(filter(GARBLED.search, names), None)):
        raise grid.error(
            None,
            f"the heading or name {garbled[:40]!r} is not UTF-8, and seems not to be Western. "
            "Set encoding, such as 'gbk', 'cp932' or 'cp1251'.",
        )
