"""From the bytes of a text file to UTF-8."""

import io
import re
from collections.abc import Iterator
from itertools import filterfalse, islice

import chardet

from blocktau.prices._files.containers import InputFile

ENCODINGS = (
    *("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"),
    *("cp1250", "cp1251", "cp1252", "cp1253", "cp1254", "cp1255", "koi8-r"),
    *("gb18030", "big5hkscs", "cp932", "cp949"),
)
# A word has two bytes or more. That leaves out a lone £, which the detector takes for a Polish Ł.
WORD = re.compile(rb"[@-\xff]{2,}")
CHUNK_SIZE = 2**18


def sample_of(content: bytes) -> bytes:
    """The file's first words that are not ASCII. Rows of digits would drown the detector."""
    if b"\0" in content[:2000].rstrip(b"\0"):  # in UTF-16 and UTF-32, even digits are not ASCII
        return content[:2000]
    stream = io.BytesIO(content)
    chunks = iter(lambda: stream.read(CHUNK_SIZE) + stream.readline(), b"")
    words = (w for c in islice(filterfalse(bytes.isascii, chunks), 8) for w in WORD.findall(c))
    return b"".join(word + b"\n" for word in dict.fromkeys(words) if not word.isascii())


def utf8_chunks(file: InputFile, encoding: str | None) -> Iterator[bytes]:
    """The text in chunks of whole lines, with Unix line breaks."""
    content = file.read()
    encoding = (
        encoding
        or chardet.detect(
            sample_of(content),
            include_encodings=ENCODINGS,
            empty_input_encoding="cp1252",
            compat_names=False,
        )["encoding"]
    )
    not_text = ValueError(
        f"{file.place} is not Excel, Parquet, or text in the encoding {encoding or 'utf-8'}. "
        "If it is text, set encoding, such as 'cp1252' or 'gbk'."
    )
    with io.TextIOWrapper(io.BytesIO(content), encoding or "utf-8") as stream:
        try:
            while text := (stream.read(CHUNK_SIZE) + stream.readline()).rstrip("\0\x1a"):
                if "\0" in text:
                    raise not_text
                yield text.removeprefix("\ufeff").encode()
        except UnicodeError:
            raise not_text from None
