"""What a config's YAML says and its values no longer show: a key written twice, and quotes."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import yaml

from plan.setup_error import SetupError

LOADER: Any = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
# The keys and the places in lists that lead to a value.
Place = tuple[str, ...]


class Quoted(str):
    """A text that was written in quotes."""


class Strict(LOADER):  # type: ignore[misc]
    def construct_mapping(self, node: Any, deep: bool = False) -> Any:
        keys = [key for key, _ in node.value if isinstance(key.value, str) and key.value != "<<"]
        lines: dict[str, int] = {}
        for key in keys:
            if key.value in lines:
                raise KeyError(key.value, lines[key.value], key.start_mark.line + 1)
            lines[key.value] = key.start_mark.line + 1
        return super().construct_mapping(node, deep)

    def construct_text(self, node: Any) -> str:
        return Quoted(node.value) if node.style else str(node.value)


Strict.add_constructor("tag:yaml.org,2002:str", Strict.construct_text)


def as_written(source: str, text: str | bytes) -> Any:
    """Read YAML with its quoted texts marked. Refuse a key that is written twice."""
    try:
        return yaml.load(text, Strict)
    except KeyError as error:
        key, first, second = error.args
        where = f", in lines {first} and {second}" if first != second else ""
        raise SetupError(
            f"{source} has the key '{key}' twice{where}. Only the last would count. Join the two, "
            "or rename one."
        ) from None
    except (yaml.YAMLError, ValueError):  # Snakemake has read it, as JSON or as plain text
        return None


def quoted_in(value: Any, place: Place = ()) -> set[tuple[Place, str]]:
    if isinstance(value, dict | list):
        items = value.items() if isinstance(value, dict) else enumerate(value)
        return {found for key, item in items for found in quoted_in(item, (*place, str(key)))}
    return {(place, value)} if isinstance(value, Quoted) else set()


def quoted_texts(files: Iterable[Path | str], typed: Iterable[str]) -> set[tuple[Place, str]]:
    """Return each text in quotes with its place, in config files and in the words KEY=VALUE."""
    sources = [as_written(str(file), Path(file).read_bytes()) for file in files]
    for key, _, text in (word.partition("=") for word in typed):
        sources.append({key: as_written(f"--config {key}", text)})
    return {found for source in sources for found in quoted_in(source)}
