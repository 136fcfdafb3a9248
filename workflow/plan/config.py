"""Reads the config over its defaults, and checks it before any job starts."""

import datetime
import os
import re
import sys
from collections.abc import Iterable, Sequence
from difflib import get_close_matches
from pathlib import Path
from typing import TYPE_CHECKING, Any

import yaml
from jsonschema import Draft202012Validator, ValidationError, validators
from jsonschema.exceptions import best_match
from snakemake.utils import update_config

from plan import kernels
from plan.experiments import design, takes_single_samples
from plan.own_code import own_files
from plan.paths import BUILT_KERNELS, ROOT
from plan.places import located_file, located_function
from plan.setup_error import SetupError
from plan.yaml_text import LOADER, Place, quoted_texts

if TYPE_CHECKING:
    from blocktau.simulation import Design

Config = dict[str, Any]
SCHEMA = yaml.load((ROOT / "workflow/schemas/config.yaml").read_text(), LOADER)
SHIPPED_EXPERIMENTS = SCHEMA["properties"]["experiments"]["required"]
SECTIONS = ("experiments", "timings")
PATH_KEYS = ("prices", "weights", "groups", "outdir")
WORDS = {"null": None, "none": None, "~": None, "true": True, "false": False}
NUMERAL = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")
# To JSON Schema, 100.0 is an integer. To Python it is not, so it must be found and converted.
STRICT_TYPES = Draft202012Validator.TYPE_CHECKER.redefine("integer", lambda _, x: type(x) is int)
VALIDATOR = validators.extend(Draft202012Validator, type_checker=STRICT_TYPES)(SCHEMA)  # type: ignore[no-untyped-call]


def load_config(
    given: Config, typed: Sequence[str] = (), files: Iterable[Path | str] = ()
) -> Config:
    """Load config.yaml, overridden by values from the command line or an including workflow.

    `typed` holds the words KEY=VALUE after --config, and `files` those after --configfile.
    """
    try:
        config = unshared(yaml.load((ROOT / "config.yaml").read_bytes(), LOADER))
    except yaml.YAMLError as error:
        raise SetupError(f"{ROOT / 'config.yaml'} is not valid YAML: {error}") from None
    if lacking := sorted(SCHEMA["properties"].keys() - {*config, "datasets"}):
        raise SetupError(
            f"{ROOT / 'config.yaml'} holds the defaults, and lacks '{lacking[0]}'. If it is from "
            "an earlier release, restore this release's, and pass yours with --configfile."
        )
    quoted = quoted_texts([ROOT / "config.yaml", *files], typed)
    update_config(config, unshared(given))
    for section in [section for section in SECTIONS if isinstance(config[section], dict)]:
        config[section] = {
            str(name) if type(name) is int else name: with_numbers(
                own, (section, str(name)), quoted
            )
            for name, own in config[section].items()
        }
    # Snakemake reads a value as YAML, which would cut a file's name at " #" or split it at ": ".
    for key, _, text in (word.partition("=") for word in typed):
        if key in PATH_KEYS and key in given and text.lower() not in ("", *WORDS):
            is_quoted = text[0] == text[-1] in "'\""
            config[key] = config[key] if is_quoted else text
    take_in_datasets(config)
    while errors := list(VALIDATOR.iter_errors(config)):
        if not sum(retype(config, error) for error in errors):
            unknown_keys = [error for error in errors if error.validator == "additionalProperties"]
            raise SetupError(explain(best_match(unknown_keys or errors)))
    return config


def take_in_datasets(config: Config) -> None:
    """Merge `datasets`, the name that `markets` had in an earlier release, into `markets`.

    That release ran only the chosen dataset, so other entries are merged only if they name an
    active market.
    """
    markets, datasets = config["markets"], config.get("datasets")
    if isinstance(markets, dict) and isinstance(datasets, dict):
        wanted = [name for name in datasets if markets.get(name) or name == config["dataset"]]
        update_config(markets, {name: unshared(datasets[name]) for name in wanted})


def unshared(value: Any) -> Any:
    """Return a deep copy in which YAML aliases share no objects, and dates are ISO strings."""
    if isinstance(value, dict):
        return {key: unshared(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [unshared(item) for item in value]
    return value.isoformat() if isinstance(value, datetime.date) else value


def number(numeral: str) -> int | float:
    return int(numeral) if re.fullmatch(r"[-+]?\d+", numeral) else float(numeral)


def with_numbers(value: Any, place: Place, quoted: set[tuple[Place, str]]) -> Any:
    """Read the numerals in an experiment as numbers, unless they were written in quotes.

    YAML takes 1e-3 for text, and --config passes all values within a mapping as text.
    """
    if isinstance(value, dict):
        return {key: with_numbers(item, (*place, str(key)), quoted) for key, item in value.items()}
    if isinstance(value, list):
        return [with_numbers(item, (*place, str(k)), quoted) for k, item in enumerate(value)]
    is_numeral = isinstance(value, str) and NUMERAL.fullmatch(value)
    return number(value) if is_numeral and (place, value) not in quoted else value


def retype(config: Config, error: ValidationError) -> bool:
    """Convert a value that failed validation to the number, boolean or None that it spells.

    Return whether it changed.
    """
    if not error.absolute_path or "propertyNames" in error.absolute_schema_path:
        return False
    if isinstance(given := error.instance, float) and given.is_integer():
        value: Any = int(given)
    elif isinstance(given, str) and NUMERAL.fullmatch(given):
        value = number(given)
    elif isinstance(given, str) and given.lower() in WORDS:
        value = WORDS[given.lower()]
    else:
        return False
    *path, last = error.absolute_path
    holder: Any = config
    for key in path:
        holder = holder[key]
    changed, holder[last] = holder[last] is given, value
    return changed


def explain(error: ValidationError) -> str:
    place = "".join(f"{part}." for part in error.absolute_path)
    if "propertyNames" in error.absolute_schema_path and error.validator == "not":
        return f"Config key '{place[:-1]}': a setting cannot be called {error.instance}. Rename it."
    if "propertyNames" in error.absolute_schema_path and error.validator == "type":
        return f"Config key '{place[:-1]}': YAML has read a name as {error.instance}. Quote it."
    if error.validator != "additionalProperties":
        return f"Config key '{place[:-1]}': {error.message}."
    schema: Any = error.schema
    given: Any = error.instance
    known = list(schema["properties"])
    key = next(key for key in given if key not in known)
    close = get_close_matches(str(key), known, n=1)
    hint = f"Did you mean '{place}{close[0]}'?" if close else f"Known here: {', '.join(known)}."
    return f"Unknown config key '{place}{key}'. {hint}"


def locate_own_code(config: Config, config_files: Iterable[Path | str]) -> None:
    """Find the user's code and its inputs: beside a config file, or where the command was typed."""
    folders = [Path(file).parent for file in config_files]
    folders += [Path(os.environ.get("BLOCKTAU_CALLED_FROM", ""))]
    holders = {f"{s}.{name}.": given for s in SECTIONS for name, given in config[s].items()}
    for place, holder in {"": config, "risk.": config["risk"], **holders}.items():
        for key in [key for key in ("model", "estimators", "target", "inputs") if key in holder]:
            try:
                if key == "estimators":
                    holder[key] = [located_function(name, folders) for name in holder[key]]
                elif key == "inputs":
                    holder[key] = [located_file(name, folders) for name in holder[key]]
                    refuse_results_among(holder[key], str(config["outdir"]))
                elif isinstance(holder[key], str):
                    holder[key] = located_function(holder[key], folders)
            except ValueError as error:
                raise SetupError(f"Config key '{place}{key}': {error}") from None


def refuse_results_among(inputs: list[str], outdir: str) -> None:
    for path in [Path(name).resolve() for name in inputs]:
        if Path(outdir).expanduser().resolve().is_relative_to(path):
            raise ValueError(
                f"{path} holds the results, and so changes with every run. List only the files "
                "or folders in it that your functions read."
            )


def is_new(own: Config) -> bool:
    """Return whether a design is one that has not been run here, and so is tried out first."""
    return bool(own_files(own)) or own["name"] not in SHIPPED_EXPERIMENTS


def check_tests_the_paper(own: "Design", shipped: list[str]) -> None:
    """Refuse a change after which the paper would be judged by a user's code or target."""
    if ":" in str(own.model) or own.target is not None:
        raise ValueError(
            "The verdicts on the paper rest on this experiment, so it cannot have a model or a "
            "target of your own. Give your experiment another name."
        )
    labelled = zip(own.estimators, own.labels, strict=True)
    if taken := [label for name, label in labelled if name != label and label in shipped]:
        raise ValueError(
            f"Your function {taken[0]} would be taken for the shipped estimator of that name in "
            "the verdicts on the paper. Rename it."
        )


def provide_kernels() -> None:
    """A user's functions are tried out before any job starts, and may call the library."""
    os.environ["BLOCKTAU_KERNELS"] = str(BUILT_KERNELS.resolve())
    if kernels.are_current():
        return
    print("blocktau: compiling the kernels, to try out your experiments", file=sys.stderr)
    try:
        kernels.compile_now()
    except RuntimeError as error:
        raise SetupError(error) from None


def check_risk_estimators(estimators: list[str], shipped: list[str]) -> None:
    from blocktau.simulation import load_function

    labels = [name.rpartition(":")[2] for name in estimators]
    for name, label in zip(estimators, labels, strict=True):
        try:
            if name != label:
                if label in shipped or labels.count(label) > 1:
                    raise ValueError(
                        f"Another estimator is called {label} too. Rename your function."
                    )
                provide_kernels()
                load_function(name)
            elif name not in shipped:
                raise ValueError(
                    f"Unknown estimator '{name}'. Choose from {', '.join(shipped)}, or name a "
                    f"function in a file of yours, as in mine.py:{name}."
                )
        except ValueError as error:
            raise SetupError(f"Config key 'risk.estimators': {error}") from None


def check_names(config: Config) -> dict[str, float]:
    """Check the config's estimators, methods and models. This imports the jobs' packages.

    Return the seconds of one replication, for each experiment whose functions were tried out.
    """
    from blocktau.risk import method_names
    from blocktau.schemes import SCHEMES
    from blocktau.simulation import Design, check

    shipped = [k for k, one in SCHEMES.items() if str(one.__module__).startswith("blocktau.")]
    check_risk_estimators(config["risk"]["estimators"], shipped)
    if (headline := config["risk"]["headline"]) not in (methods := method_names()):
        raise SetupError(f"Unknown risk.headline '{headline}'. Choose from {', '.join(methods)}.")
    if any(is_new(design(config, name)) for name in config["experiments"]) or any(
        own_files(design(config, name, "timings")) for name in config["timings"]
    ):
        provide_kernels()
    seconds = {}
    for section, name in ((s, name) for s in SECTIONS for name in config[s]):
        own = design(config, name, section)
        is_tried = section == "experiments" and is_new(own)
        try:
            experiment = Design(**own)
            if section == "timings" and any(len(c.sizes) != 2 for c in experiment.all_cells):
                raise ValueError("A timing needs two groups.")
            if section == "experiments" and name in SHIPPED_EXPERIMENTS:
                check_tests_the_paper(experiment, shipped)
            taken = check(experiment, trial=is_tried)
        except ValueError as error:
            raise SetupError(f"Config key '{section}.{name}': {error}") from None
        if is_tried and takes_single_samples(own):
            seconds[name] = taken
    return seconds


def part(settings: Config, *keys: str) -> Config:
    """Some keys of a section, so that a rule reruns only for those that it uses."""
    return {key: settings[key] for key in keys}
