"""Detects the encoding of a text file, and converts its bytes to UTF-8."""

import io
import re
from collections.abc import Iterator
from functools import partial
from itertools import islice
from typing import BinaryIO

import chardet

from blocktau.prices._files.containers import InputFile, named_if_damaged
from blocktau.prices._files.grid import SettingNeeded

ENCODINGS = (
    *("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"),
    *("cp1250", "cp1251", "cp1252", "cp1253", "cp1254", "cp1255", "koi8-r"),
    *("gb18030", "big5hkscs", "cp932", "cp949"),
)
# A word has two bytes or more. That leaves out a lone £, which the detector takes for a Polish Ł.
WORD = re.compile(rb"[@-\xff]{2,}")
CHUNK_SIZE = 2**23
detect = partial(
    chardet.detect, include_encodings=ENCODINGS, empty_input_encoding="cp1252", compat_names=False
)


def telling_sample(stream: BinaryIO) -> bytes:
    """Return a sample from which to detect the encoding.

    It holds the first non-ASCII words, since rows of digits would mislead the detector.
    """
    if b"\0" in (head := stream.read(2000)).rstrip(b"\0"):  # in UTF-16, even digits are not ASCII
        return head
    stream.seek(0)
    chunks = iter(lambda: stream.read(2**16) + stream.readline(), b"")
    words = WORD.findall(b"".join(islice((chunk for chunk in chunks if not chunk.isascii()), 32)))
    return b"".join(word + b"\n" for word in dict.fromkeys(words) if not word.isascii())


def utf8_chunks(file: InputFile, encoding: str | None) -> Iterator[bytes]:
    """The text in chunks of whole lines, with Unix line breaks."""
    with named_if_damaged(file.place), file.opener() as stream:
        encoding = encoding or detect(telling_sample(stream))["encoding"]
    not_text = SettingNeeded(
        f"{file.place} is not Excel, Parquet, or text in the encoding {encoding}. "
        "If it is text, set encoding, such as 'cp1252' or 'gbk'.",
        "encoding",
    )
    with named_if_damaged(file.place), io.TextIOWrapper(file.opener(), encoding) as stream:
        try:
            while text := (stream.read(CHUNK_SIZE) + stream.readline()).rstrip("\0\x1a"):
                if "\0" in text:
                    raise not_text
                yield text.removeprefix("\ufeff").encode()
        except UnicodeError:
            raise not_text from None
