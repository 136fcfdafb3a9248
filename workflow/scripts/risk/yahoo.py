"""Downloads adjusted closes with yfinance, one symbol at a time, so that a run can resume."""

import json
import time
from pathlib import Path
from typing import Any
from urllib.parse import quote

import pandas as pd

from scripts.progress import with_progress

# Seconds to wait after each refusal in a row.
BACK_OFF = (5, 15, 45, 120, 300)
TIMEOUT = 5
# Yahoo sometimes answers a good symbol with nothing, so a failure is tried once more.
TRIES = 2
ELSEWHERE = "Or give prices of your own: ./run risk --config prices=FILE"


def closes(symbol: str, first_day: str, last_day: str) -> dict[str, Any]:
    """{"closes": {date: price}}, or {"failure": reason} if Yahoo has none."""
    import yfinance
    from yfinance.exceptions import YFException, YFRateLimitError

    # Otherwise a lost connection comes back as an empty table, like a delisted stock.
    yfinance.config.debug.hide_exceptions = False
    end = f"{pd.Timestamp(last_day) + pd.Timedelta(days=1):%Y-%m-%d}"  # yfinance leaves out `end`
    for pause in (*BACK_OFF, None):
        try:
            history = yfinance.Ticker(symbol).history(
                start=first_day, end=end, auto_adjust=True, timeout=TIMEOUT
            )
        except YFRateLimitError:
            if pause is not None:
                print(f"Rate limit at {symbol}: waiting {pause} s.", flush=True)
                time.sleep(pause)
            continue
        except (YFException, OSError) as error:
            status = getattr(getattr(error, "response", None), "status_code", None)
            if isinstance(error, OSError) and status != 404:
                raise ConnectionError(
                    f"Yahoo cannot be reached ({type(error).__name__}). What has been downloaded "
                    f"is kept, so run this again when you are online. {ELSEWHERE}"
                ) from error
            return {"failure": str(error)}
        found = history["Close"].dropna()
        if found.empty or (found <= 0).any():
            return {"failure": "no prices" if found.empty else "adjusted prices at or below zero"}
        return {"closes": {f"{day:%Y-%m-%d}": price for day, price in found.items()}}
    raise ConnectionError(
        f"Yahoo keeps limiting the rate. Run this again later to resume. {ELSEWHERE}"
    )


def download(
    symbols: list[str], first_day: str, last_day: str, folder: Path
) -> tuple[pd.DataFrame, dict[str, str]]:
    """The closes, and each failed symbol's reason. `folder` keeps the symbols that are done."""
    folder.mkdir(parents=True, exist_ok=True)
    found, failed = {}, {}
    for symbol in with_progress(symbols, "download"):
        done = folder / f"{quote(symbol, safe='')}.json"
        for _ in range(TRIES):
            if not done.exists() and "closes" in (answer := closes(symbol, first_day, last_day)):
                done.with_suffix(".part").write_text(json.dumps(answer))
                done.with_suffix(".part").replace(done)
        if done.exists():
            found[symbol] = json.loads(done.read_text())["closes"]
        else:
            failed[symbol] = answer["failure"]
    if not found:
        raise ConnectionError(f"Yahoo gave no prices for any symbol. {ELSEWHERE}")
    return pd.DataFrame(found).sort_index().rename_axis("date"), failed
