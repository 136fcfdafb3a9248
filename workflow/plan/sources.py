"""The files of the library and the study that an archive holds. They come from a list."""

from pathlib import Path

from blocktau.checksums import checksum
from plan.paths import HOME, PACKAGES


def source_file(name: str) -> Path:
    """Find a file by its path in a checkout, even if the study is installed."""
    if name.startswith("src/"):
        return PACKAGES["blocktau"] / name.removeprefix("src/")
    return HOME / name


def source_checksums(with_reference: bool) -> dict[str, str]:
    listed = (HOME / "workflow/sources.txt").read_text("utf-8").splitlines()
    wanted = [name for name in listed if with_reference or not name.startswith("reference/")]
    return {name: found for name in wanted if (found := checksum(source_file(name)))}
