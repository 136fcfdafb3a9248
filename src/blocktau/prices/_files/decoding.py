"""From the bytes of a text file to UTF-8."""

import io
import re
from collections.abc import Iterator
from itertools import filterfalse, islice
from typing import BinaryIO

import chardet

from blocktau.prices._files.containers import InputFile, named_if_damaged

ENCODINGS = (
    *("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"),
    *("cp1250", "cp1251", "cp1252", "cp1253", "cp1254", "cp1255", "koi8-r"),
    *("gb18030", "big5hkscs", "cp932", "cp949"),
)
# A word has two bytes or more. That leaves out a lone £, which the detector takes for a Polish Ł.
WORD = re.compile(rb"[@-\xff]{2,}")
CHUNK_SIZE = 2**23


def detect_encoding(stream: BinaryIO) -> str:
    """Detect it from the first words that are not ASCII, since digits drown the detector."""
    sample, default = stream.read(2000), "utf-8"
    if b"\0" not in sample.rstrip(b"\0"):  # in UTF-16 and UTF-32, even digits are not ASCII
        stream.seek(0)
        chunks = iter(lambda: stream.read(2**16) + stream.readline(), b"")
        text = b"".join(islice(filterfalse(bytes.isascii, chunks), 32))
        sample = b"".join(w + b"\n" for w in dict.fromkeys(WORD.findall(text)) if not w.isascii())
        default = "cp1252" if text else default
    found = chardet.detect(
        sample, include_encodings=ENCODINGS, empty_input_encoding=default, compat_names=False
    )
    return found["encoding"] or default


def utf8_chunks(file: InputFile, encoding: str | None) -> Iterator[bytes]:
    """The text in chunks of whole lines, with Unix line breaks."""
    with named_if_damaged(file.place), file.opener() as stream:
        encoding = encoding or detect_encoding(stream)
    not_text = ValueError(
        f"{file.place} is not Excel, Parquet, or text in the encoding {encoding}. "
        "If it is text, set encoding, such as 'cp1252' or 'gbk'."
    )
    with named_if_damaged(file.place), io.TextIOWrapper(file.opener(), encoding) as stream:
        try:
            while text := (stream.read(CHUNK_SIZE) + stream.readline()).rstrip("\0\x1a"):
                if "\0" in text:
                    raise not_text
                yield text.removeprefix("\ufeff").encode()
        except UnicodeError:
            raise not_text from None
