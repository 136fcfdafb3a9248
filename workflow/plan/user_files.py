"""Locates a user's input files, and the output folder of a study of them."""

import os
import re
from pathlib import Path

from blocktau.checksums import checksum
from plan.config import Config
from plan.places import Located
from plan.setup_error import SetupError

USER_FILES = ("prices", "groups", "weights")
SHIPPED_OUTDIRS = tuple(map(Path, ("results", "results/quick", "results/euronext")))


def user_file(config: Config, key: str, within: str = "") -> str | None:
    """The file that a key names. A relative path starts where the user typed the command."""
    if config.get(key) is None:
        return None
    path = Path(os.environ.get("BLOCKTAU_CALLED_FROM", "")) / Path(str(config[key])).expanduser()
    if not path.exists():
        raise SetupError(f"Config key '{within}{key}': there is no file {path.absolute()}.")
    return Located(os.path.relpath(path.resolve()))  # so that moving the checkout reruns nothing


def output_folder(config: Config) -> str:
    """Return `outdir`. A study of a user's files gets a subfolder, unless the user set `outdir`."""
    outdir = Path(str(config["outdir"])).expanduser()
    if re.search("[{}]", str(outdir)):
        raise SetupError("Config key 'outdir': Snakemake cannot write to a path that holds { or }.")
    own_files = [config[key] for key in USER_FILES if config[key] is not None]
    if own_files and outdir in SHIPPED_OUTDIRS:
        outdir /= Path("risk", re.sub("[{}]", "_", Path(str(own_files[0])).resolve().stem))
    return str(outdir)


def stored_snapshots(folder: str, date: str | None) -> dict[str, str | None]:
    """Return the checksum of each stored download. If there is none, the job downloads today's."""
    found = sorted(Path(folder).glob(f"{date or '[0-9]'}*/snapshot.json"))
    return {facts.parent.name: checksum(facts.parent) for facts in found}
