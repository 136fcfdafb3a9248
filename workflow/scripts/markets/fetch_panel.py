"""Takes one data file out of a package on PyPI, none of whose code is run."""

import hashlib
import shlex
import subprocess
import sys
import tarfile
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZipFile

from scripts.job import running

# Wheels may exist for Linux alone; naming one gets the same file on any machine.
ONE_WHEEL = ["--only-binary=:all:", "--platform=manylinux_2_28_x86_64", "--python-version=3.11"]


def download_wheel(package: str, folder: Path) -> Path:
    command = [sys.executable, "-m", "pip", "download", "--no-deps", f"--dest={folder}"]
    if subprocess.run(
        [*command, *ONE_WHEEL, package], stdout=sys.stdout, stderr=sys.stderr
    ).returncode:
        raise RuntimeError(f"pip could not download {package}. Check the network")
    return next(folder.iterdir())


def download_sdist(package: str, sha256: str, folder: Path) -> Path:
    """Every command of pip that takes a source package runs its code, so only pip's finder is used.

    That is private to pip, but it follows the user's settings for mirrors, proxies and passwords.
    """
    name, _, version = package.partition("==")
    try:
        command = import_module("pip._internal.commands").create_command("download")
        options, _ = command.parse_args(["--no-binary=:all:"])
        with command._build_session(options) as session:
            finder = command._build_package_finder(options, session, ignore_requires_python=True)
            found = [c for c in finder.find_all_candidates(name) if str(c.version) == version]
            contents = (
                session.get(candidate.link.url_without_fragment).content for candidate in found
            )
            content = next((c for c in contents if hashlib.sha256(c).hexdigest() == sha256), None)
    except Exception as error:
        raise RuntimeError(f"pip could not download {package}: {error!r}") from error
    if content is None:
        raise RuntimeError(
            f"pip found no source package {package} with the SHA-256 {sha256}. Check the network"
        )
    (sdist := folder / "source.tar").write_bytes(content)
    return sdist


def download(package: str, sdist_sha256: str | None, folder: Path) -> Path:
    if not find_spec("pip"):
        line = f"{shlex.quote(sys.executable)} -m ensurepip"
        raise RuntimeError(f"it comes by pip, which this Python lacks. To get it, run {line}")
    if sdist_sha256:
        return download_sdist(package, sdist_sha256, folder)
    return download_wheel(package, folder)


def member_of(archive: Path, member: str) -> bytes:
    if archive.suffix == ".whl":
        with ZipFile(archive) as wheel:
            return wheel.read(member) if member in wheel.namelist() else b""
    with tarfile.open(archive) as sdist:
        inside = (sdist.extractfile(e) for e in sdist if e.name.partition("/")[2] == member)
        return found.read() if (found := next(inside, None)) else b""


def fetch(package: str, member: str, sha256: str, sdist_sha256: str | None) -> bytes:
    with TemporaryDirectory() as folder:
        content = member_of(download(package, sdist_sha256, Path(folder)), member)
    if not content:
        raise RuntimeError(f"{package} does not hold {member}")
    if (found := hashlib.sha256(content).hexdigest()) != sha256:
        raise RuntimeError(f"{member} has SHA-256 {found}, but the config expects {sha256}")
    return content


def way_without(market: str, is_main: bool) -> str:
    instead = " dataset=ANOTHER, or with prices=FILE of your own" if is_main else ""
    return f"To run without it, add --config 'markets={{{market}: null}}'{instead}"


if __name__ == "__main__":
    with running(globals(), has_receipt=False) as job:
        pin, market, is_main = (job.params.download[key] for key in ("pin", "market", "is_main"))
        try:
            job.output("panel").write_bytes(fetch(**pin))
        except RuntimeError as cause:
            advice = way_without(market, is_main)
            raise RuntimeError(
                f"The market {market} cannot be fetched: {cause}. {advice}. For a machine without "
                "a network, run the target fetch on another, and copy its folder resources/."
            ) from None
