"""Checks the config, and works out where a study reads and writes."""

import datetime
import hashlib
import os
import re
from difflib import get_close_matches
from pathlib import Path
from typing import Any

import yaml
from jsonschema import Draft202012Validator, ValidationError
from jsonschema.exceptions import best_match

from plan.dependencies import ROOT
from plan.experiments import missing_settings

Config = dict[str, Any]
LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
SCHEMA = yaml.load((ROOT / "workflow/schemas/config.yaml").read_text(), LOADER)
CELL_SCHEMA = {"$defs": SCHEMA["$defs"], **SCHEMA["$defs"]["cell"]}
SHIPPED_EXPERIMENTS = SCHEMA["properties"]["experiments"]["required"]
USER_FILES = ("prices", "groups", "weights")
SHIPPED_OUTDIRS = tuple(map(Path, ("results", "results/quick", "results/euronext")))


class SetupError(Exception):
    """Something that the user must put right before any job can start."""


def with_dates_as_text(value: Any) -> Any:
    """YAML reads an unquoted 2021-03-01 as a date. It means the same as the quoted one."""
    if isinstance(value, dict):
        return {key: with_dates_as_text(item) for key, item in value.items()}
    if isinstance(value, list):
        return [with_dates_as_text(item) for item in value]
    return value.isoformat() if isinstance(value, datetime.date) else value


def check_config(config: Config) -> None:
    check_against(SCHEMA, config, "")
    if config["dataset"] not in config["datasets"]:
        raise SetupError("For the paper's stocks, run with --configfile workflow/euronext.yaml.")
    named = [*config["estimators"], *config["risk"]["estimators"], config["risk"]["headline"]]
    for experiment in [*config["experiments"].values(), *config["timings"].values()]:
        named += experiment.get("estimators", [])
    known = defined_estimators()
    if unknown := [name for name in named if name not in known]:
        raise SetupError(f"Unknown estimator '{unknown[0]}'. Choose from {', '.join(known)}.")
    for section in ("experiments", "timings"):
        for name, experiment in config[section].items():
            place = f"{section}.{name}"
            for key, values in experiment.get("grid", {}).items():
                for value in values:
                    check_against(CELL_SCHEMA, {key: value}, f"{place}.grid.")
            if missing := missing_settings(experiment):
                raise SetupError(f"Config key '{place}' needs a value for {', '.join(missing)}.")


def defined_estimators() -> list[str]:
    source = (ROOT / "src/blocktau/schemes/definitions.py").read_text()
    return re.findall(r"^@scheme\s+def (\w+)", source, re.MULTILINE)


def check_against(schema: Config, settings: Config, prefix: str) -> None:
    errors = list(Draft202012Validator(schema).iter_errors(settings))
    unknown_keys = [error for error in errors if error.validator == "additionalProperties"]
    if error := best_match(unknown_keys or errors):
        raise SetupError(explain(error, prefix))


def explain(error: ValidationError, prefix: str) -> str:
    place = prefix + "".join(f"{part}." for part in error.absolute_path)
    if error.validator != "additionalProperties":
        return f"Config key '{place[:-1]}': {error.message}."
    schema: Any = error.schema
    given: Any = error.instance
    known = list(schema["properties"])
    key = next(key for key in given if key not in known)
    close = get_close_matches(str(key), known, n=1)
    hint = f"Did you mean '{place}{close[0]}'?" if close else f"Known here: {', '.join(known)}."
    return f"Unknown config key '{place}{key}'. {hint}"


def user_file(config: Config, key: str) -> str | None:
    """The file that a key names. A relative path starts where the user typed the command."""
    if config[key] is None:
        return None
    path = Path(os.environ.get("BLOCKTAU_CALLED_FROM", "")) / Path(str(config[key])).expanduser()
    if not path.exists():
        raise SetupError(f"Config key '{key}': there is no file {path.absolute()}.")
    return os.path.relpath(path.resolve())  # so that moving the checkout reruns nothing


def checksum(path: str | None) -> str | None:
    """Of a file or a folder. As a rule's parameter it catches a change that keeps an old date."""
    if path is None:
        return None
    digest, root = hashlib.sha256(), Path(path)
    for file in sorted(root.rglob("*")) if root.is_dir() else [root]:
        if file.is_file():
            digest.update(file.name.encode() if file != root else b"")
            with file.open("rb") as stream:
                while block := stream.read(2**20):
                    digest.update(block)
    return digest.hexdigest()


def output_folder(config: Config) -> str:
    """`outdir`. A study of a user's files gets a folder inside it, unless the user chose one."""
    outdir = Path(str(config["outdir"])).expanduser()
    if re.search("[{}]", str(outdir)):
        raise SetupError("Config key 'outdir': Snakemake cannot write to a path that holds { or }.")
    own_files = [config[key] for key in USER_FILES if config[key] is not None]
    if own_files and outdir in SHIPPED_OUTDIRS:
        outdir /= Path("risk", re.sub("[{}]", "_", Path(str(own_files[0])).resolve().stem))
    return str(outdir)


def part(settings: Config, *keys: str) -> Config:
    """Some keys of a section, so that a rule reruns only for those that it uses."""
    return {key: settings[key] for key in keys}
