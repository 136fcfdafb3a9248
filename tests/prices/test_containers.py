import gzip
import io
import zipfile

import openpyxl
import pytest

import blocktau as bt
from blocktau.prices._files import containers
from tests.prices.known import DAYS, A, as_dict, lines

WIDE = ("Date,AA,BB\n" + lines("{day},{a},{b}")).encode()


def zipped(members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, member in members.items():
            archive.writestr(name, member)
    return content.getvalue()


def workbook(middle):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for row in [("Date", "AA"), *zip(DAYS, (A[0], middle, A[2]), strict=True)]:
        book.active.append(row)
    book.save(content)
    return content.getvalue()


@pytest.fixture
def unpack(tmp_path):
    def from_bytes(content, name="download"):
        (tmp_path / name).write_bytes(content)
        return as_dict(bt.read_prices(tmp_path / name))

    return from_bytes


@pytest.mark.parametrize(
    "content",
    [
        gzip.compress(WIDE),
        zipped({"p.csv": WIDE, "__MACOSX/._p.csv": b"\0\5", "README.txt": b"Our closes"}),
        zipped({"p.csv.gz": gzip.compress(WIDE)}),
        zipped(
            {
                f"x/{t}.csv": "Date,Close\n" + lines(f"{{day}},{{{t[0].lower()}}}")
                for t in ("AA", "BB")
            }
        ),
    ],
    ids=["gz", "zip with clutter", "gz in zip", "a file a ticker"],
)
def test_an_archive_reads_as_what_it_holds(unpack, content):
    assert unpack(content) == unpack(WIDE)


def test_a_packed_file_gives_its_asset_its_own_name(unpack):
    content = gzip.compress(("Date,Close\n" + lines("{day},{a}")).encode())
    assert list(unpack(content, "BRK.B.csv.gz")) == ["BRK.B"]


@pytest.mark.parametrize(
    "content",
    [
        gzip.compress(WIDE * 200),
        gzip.compress(WIDE * 60) * 3,
        zipped({f"{k}.csv": WIDE * 60 for k in range(3)}),
        zipped({f"{k}.gz": gzip.compress(WIDE * 60) for k in range(3)}),
    ],
    ids=["gz", "gz of several streams", "zip", "gz in zip"],
)
def test_the_limit_is_on_all_that_is_unpacked(unpack, monkeypatch, content):
    monkeypatch.setattr(containers, "MAX_BYTES", 100 * len(WIDE))
    with pytest.raises(ValueError, match=r"too large.*unpacked"):
        unpack(content)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (gzip.compress(WIDE)[:-9], "damaged"),
        (zipped({"p.csv": WIDE})[:-9], "damaged"),
        (zipped({}), "holds no files"),
        (zipped({"content.xml": b""}), "OpenDocument"),
        (b"7z\xbc\xaf\x27\x1c", "7-Zip"),
        (gzip.compress(gzip.compress(gzip.compress(gzip.compress(WIDE)))), "archives within"),
    ],
    ids=["cut gz", "cut zip", "empty", "ods", "7z", "nested"],
)
def test_what_cannot_be_unpacked_is_called_by_its_name(unpack, content, cause):
    with pytest.raises(ValueError, match=cause):
        unpack(content)


def test_strict_ooxml_reads_as_the_usual_kind(unpack):
    with zipfile.ZipFile(io.BytesIO(workbook(A[1]))) as book:
        parts = {name: book.read(name).decode() for name in book.namelist()}
    for kind in ("spreadsheetml/2006/main", "officeDocument/2006/relationships"):
        usual, strict = f"schemas.openxmlformats.org/{kind}", f"purl.oclc.org/ooxml/{kind}"
        parts = {k: text.replace(usual, strict.replace("/2006", "")) for k, text in parts.items()}
    assert "purl.oclc.org" in parts["xl/workbook.xml"]
    assert unpack(zipped(parts)) == {"AA": dict(zip(DAYS, A, strict=True))}


def test_an_error_cell_is_what_its_text_is(unpack):
    assert list(unpack(workbook("#N/A"))["AA"]) == DAYS[::2]
    for error in ("#DIV/0!", "#REF!"):
        with pytest.raises(ValueError, match=f'line 3: for AA, "{error}" is not a number'):
            unpack(workbook(error))
