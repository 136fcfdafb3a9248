import hashlib

from blocktau.checksums import checksum


def test_a_files_checksum_is_its_sha256(tmp_path):
    (tmp_path / "a").write_bytes(b"1,2")
    assert checksum(tmp_path / "a") == hashlib.sha256(b"1,2").hexdigest()
    assert checksum(tmp_path / "absent") is None


def test_renaming_a_subfolder_changes_a_folders_checksum(tmp_path):
    (tmp_path / "FB").mkdir()
    (tmp_path / "FB/prices.csv").write_text("1")
    before = checksum(tmp_path)
    (tmp_path / "FB").rename(tmp_path / "META")
    assert checksum(tmp_path) != before
