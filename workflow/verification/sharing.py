"""Says which results may be passed on, and packs them."""

import re
import zipfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

RISK_REPORT = re.compile(
    r"(markets/[^/]+/)?(report.*|figures/backtest\..*|market/(next_day|audit)\.json|tables/(audit"
    r"|backtest|next_day|horizon|change|alerts|(group_)?contributions|after|stress|worst|replays).*)"
)
# These hold prices, or a number for each day. Those of a vector figure can be read back exactly.
DAILY = ("audit_jumps.csv", "backtest_days.csv", "report.pdf", "backtest.pdf")


def has_positions(config: Mapping[str, Any]) -> bool:
    markets = filter(None, config.get("markets", {}).values())
    return any(settings.get("weights") for settings in (config, *markets))


def is_shareable(name: str, config: Mapping[str, Any]) -> bool:
    """The risk report shows a user's positions, and the supplement quotes that report."""
    if has_positions(config) and (RISK_REPORT.fullmatch(name) or name.startswith("supplement")):
        return False
    return Path(name).suffix in (".csv", ".json", ".pdf") and Path(name).name not in DAILY


def write_zip(path: Path, files: Mapping[str, bytes]) -> None:
    """Write a zip file without dates, so that equal files give equal bytes."""
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in sorted(files.items()):
            entry = zipfile.ZipInfo(name)
            entry.external_attr = (0o755 if content.startswith(b"#!") else 0o644) << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED, 9)
