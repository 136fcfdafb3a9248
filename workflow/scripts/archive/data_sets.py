"""Says where each data set of an archived run comes from, and who may pass it on."""

from collections.abc import Iterator
from pathlib import Path

from blocktau.checksums import checksum
from blocktau.storage import read_facts
from plan.markets import Market
from scripts.archive.own_files import OwnFiles


def of_market(market: Market, out: Path) -> Iterator[str]:
    settings = market.settings
    if market.source == "package":
        source = read_facts(out / f"markets/{market.name}/market/source.json")
        yield (
            f"The prices of the market {market.name} are not in this archive. The run downloads "
            f"the Python package {settings['package']}, and takes from it the file "
            f"{settings['member']}, with the SHA-256 {settings['sha256']}. {source['caveat']}"
        )
    elif market.source == "stocks":
        yield (
            f"The prices of the market {market.name} are not in this archive, since Yahoo Finance "
            f"grants no right to pass them on. The run downloads those of the stocks in "
            f"source/{settings['stocks']}. Yahoo revises its prices, so a later download may give "
            "other numbers."
        )
    for kind, file in market.files.items():
        if file:
            yield (
                f"The {kind} of the market {market.name} are the author's, and are not in this "
                f"archive. Ask for {Path(file).name}, with the SHA-256 {market.checksums[kind]}, "
                f"and put it in this folder as {supplied(market, kind)}."
            )


def supplied(market: Market, kind: str) -> str:
    """Return the path at which the archive's config expects a file that the archive lacks."""
    return f"data/{market.name}/{kind}/{Path(str(market.files[kind])).name}"


def data_sets(markets: list[Market], own: OwnFiles, out: Path) -> list[str]:
    of_markets = [text for market in markets for text in of_market(market, out)]
    of_author = [
        f"{own.in_archive(path)} is an input of the author's functions, with the SHA-256 "
        f"{checksum(path)}. For its source and its rights, see the author's statement."
        for path in own.paths
        if path.suffix != ".py"
    ]
    return of_markets + of_author or ["No data set is used. All samples are simulated."]
