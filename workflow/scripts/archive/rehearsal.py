"""Tries a user's functions on the files of an archive alone, before the archive is written.

Run as a program in an unpacked archive, it writes down what they do there.
"""

import json
import os
import re
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import yaml

from plan.own_use import Watch
from plan.witness import is_repeated
from scripts.archive.own_files import OwnFiles, is_hidden, own_code_by_job

# A stranger's shell has none of the user's other variables.
KEPT_VARIABLES = re.compile(
    r"PATH|HOME|LANG|LC_.*|TMPDIR|(LD|DYLD)_.*|PYTHON.*|BLOCKTAU_KERNELS|.*_NUM_THREADS"
)
WAY_OUT = (
    "List each file that the functions read under `inputs`, name it from their own file's folder, "
    "as in Path(__file__).with_name(...), and turn any variable of the environment into a setting."
)


def rehearse(own: OwnFiles, config: bytes) -> None:
    variables = {name: v for name, v in os.environ.items() if KEPT_VARIABLES.fullmatch(name)}
    with TemporaryDirectory() as name:
        folder = Path(name).resolve()
        for file, content in (own.contents() | {"config.yaml": config}).items():
            (folder / file).parent.mkdir(parents=True, exist_ok=True)
            (folder / file).write_bytes(content)
        (work := folder / own.working_folder).mkdir(parents=True, exist_ok=True)
        command = [sys.executable, "-m", __name__, str(folder)]
        done = subprocess.run(command, cwd=work, env=variables, capture_output=True, text=True)
        if done.returncode:
            cause = done.stderr.strip().rpartition("\n")[2]
            raise ValueError(f"The archive's config would not load: {cause}")
        found = json.loads((folder / "rehearsal.json").read_bytes())
    for file in found["outside"]:
        raise ValueError(f"The archive would not repeat, since it reads {file}. {WAY_OUT}")
    for job, (code, records) in own.jobs.items():
        for then, now in zip(records[0]["witnesses"], found["witnesses"][job], strict=False):
            if then is not None and not is_repeated(then, now):
                outcome = "give other numbers" if now else "fail"
                raise ValueError(
                    "The archive would not repeat: from its files alone, your functions in "
                    f"{code.designs[0]['name']} {outcome}. {WAY_OUT}"
                )


def main(folder: Path) -> None:
    from plan.config import load_config, locate_own_code

    file = folder / "config.yaml"
    config = load_config(yaml.safe_load(file.read_bytes()), files=[file])
    locate_own_code(config, [file])
    watch = Watch()
    witnesses = {job: own.witnesses() for job, own in own_code_by_job(config).items()}
    read = (Path(name).resolve() for name in watch.files(given=[]))
    outside = [str(p) for p in read if not (p.is_relative_to(folder) or is_hidden(p, [folder]))]
    (folder / "rehearsal.json").write_text(json.dumps({"witnesses": witnesses, "outside": outside}))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
