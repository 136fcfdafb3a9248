"""Downloads adjusted closes with yfinance, one symbol at a time, so that a run can resume.

yfinance reports a server's error and a delisted stock alike. Only Yahoo's own word that it has no
such prices is kept as a fact about a stock.
"""

import json
import time
from itertools import pairwise
from pathlib import Path
from typing import Any, Literal, NamedTuple
from urllib.parse import quote

import pandas as pd

from plan.atomic import write_whole
from scripts.progress import with_progress

# Seconds to wait after each refusal in a row, and before each further try of one symbol.
BACK_OFF, PAUSES = (5, 15, 45, 120, 300), (2, 10)
TIMEOUT = 10
# So many symbols in a row without an answer are no coincidence.
MOST_UNANSWERED = 5
RESUME = (
    "What has been downloaded is kept, so run this again later to resume. Or give prices of your "
    "own: ./run risk --config prices=FILE"
)


class Failure(NamedTuple):
    """`absent` is about the stock, `down` about Yahoo, and `unanswered` could be either."""

    kind: Literal["absent", "down", "unanswered"]
    reason: str


Closes = dict[str, float]


class Yahoo:
    def __init__(self, first_day: str, last_day: str) -> None:
        import yfinance

        # Otherwise a lost connection comes back as an empty table, like a delisted stock.
        yfinance.config.debug.hide_exceptions = False
        self.start = pd.Timestamp(first_day)
        self.end = pd.Timestamp(last_day) + pd.Timedelta(days=1)  # yfinance leaves out `end`

    def closes(self, symbol: str) -> Closes | Failure:
        """Even "not found" is asked twice, since Yahoo sometimes says it of a good symbol."""
        answer = self.past_rate_limits(symbol)
        for tried, pause in enumerate(PAUSES):
            if not isinstance(answer, Failure) or (answer.kind == "absent" and tried):
                break
            time.sleep(0 if answer.kind == "absent" else pause)
            answer = self.past_rate_limits(symbol)
        return answer

    def past_rate_limits(self, symbol: str) -> Closes | Failure:
        from curl_cffi.requests import exceptions as network
        from yfinance.exceptions import YFDataException, YFRateLimitError

        for pause in (*BACK_OFF, None):
            try:
                return self.ask(symbol)
            except YFRateLimitError:
                if pause is not None:
                    print(f"Rate limit at {symbol}: waiting {pause} s.", flush=True)
                    time.sleep(pause)
            except (network.Timeout, TimeoutError):
                return Failure("unanswered", f"no reply within {TIMEOUT} s")
            except (network.ConnectionError, network.ProxyError, ConnectionError) as error:
                raise ConnectionError(
                    f"Yahoo cannot be reached ({type(error).__name__}). {RESUME}"
                ) from error
            except (YFDataException, OSError) as error:
                return Failure("unanswered", type(error).__name__)
        raise ConnectionError(f"Yahoo keeps limiting the rate. {RESUME}")

    def ask(self, symbol: str) -> Closes | Failure:
        import yfinance
        from curl_cffi.requests.exceptions import HTTPError
        from yfinance.data import YfData
        from yfinance.exceptions import YFDataException, YFTickerMissingError

        YfData.cache_get.cache_clear()  # it would answer a second try with the first reply
        try:
            history = yfinance.Ticker(symbol).history(
                start=self.start, end=self.end, auto_adjust=True, timeout=TIMEOUT
            )
        except YFDataException:
            return Failure("down", "Yahoo says that it is down")
        # A reply in another shape than yfinance expects ends in one of the last four.
        except (
            YFTickerMissingError,
            HTTPError,
            ValueError,
            LookupError,
            TypeError,
            AttributeError,
        ):
            return self.diagnosis(symbol)
        if (found := history["Close"].dropna()).empty:
            return self.diagnosis(symbol)
        if (found <= 0).any():
            return Failure("absent", "adjusted prices at or below zero")
        return {f"{day:%Y-%m-%d}": price for day, price in found.items()}

    def diagnosis(self, symbol: str) -> Failure:
        """From the bare reply, whose status yfinance does not pass on."""
        from yfinance.const import _BASE_URL_
        from yfinance.data import YfData

        span = {"period1": int(self.start.timestamp()), "period2": int(self.end.timestamp())}
        url = f"{_BASE_URL_}/v8/finance/chart/{symbol}"
        reply = YfData().get(url, span | {"interval": "1d"}, TIMEOUT)
        if reply.status_code in (500, 503) or "Will be right back" in reply.text:
            return Failure("down", f"HTTP {reply.status_code}")
        try:
            said = reply.json()["chart"]["error"]["description"]
        except (ValueError, LookupError, TypeError):
            said = None
        if said and reply.status_code in (200, 400, 404):
            return Failure("absent", said)
        is_ok = reply.status_code == 200
        return Failure("unanswered", "no usable reply" if is_ok else f"HTTP {reply.status_code}")

    def under_either(self, symbol: str, other: str | None) -> tuple[str, Closes | Failure]:
        """A renamed stock may be kept under its other symbol."""
        first = self.closes(symbol)
        if not isinstance(first, Failure) or not other or first.kind == "down":
            return symbol, first
        second = self.closes(other)
        is_news = not isinstance(second, Failure) or second.kind != "absent"
        return (other, second) if is_news else (symbol, first)


def kept_at(folder: Path, symbol: str) -> Path:
    return folder / f"{quote(symbol, safe='')}.json"


def ask_for(
    yahoo: Yahoo, symbols: list[str], others: dict[str, str], folder: Path
) -> dict[str, Failure]:
    """Store the closes of each symbol that is not stored yet, and return the failures."""
    failures, in_a_row = {}, 0
    for symbol in with_progress(symbols, "download"):
        if (done := kept_at(folder, symbol)).exists():
            continue
        name, answer = yahoo.under_either(symbol, others.get(symbol))
        in_a_row = in_a_row + 1 if isinstance(answer, Failure) and answer.kind != "absent" else 0
        if not isinstance(answer, Failure):
            write_whole(done, json.dumps({"closes": answer, "symbol": name}))
        elif in_a_row == MOST_UNANSWERED:
            raise ConnectionError(f"Yahoo is not answering ({answer.reason}). {RESUME}")
        else:
            failures[symbol] = answer
    return failures


def download(
    symbols: list[str],
    first_day: str,
    last_day: str,
    folder: Path,
    others: dict[str, str] | None = None,
) -> tuple[pd.DataFrame, dict[str, Any]]:
    """The closes, and what became of the rest. `folder` keeps the symbols that are done."""
    folder.mkdir(parents=True, exist_ok=True)
    yahoo, others = Yahoo(first_day, last_day), others or {}
    failures = ask_for(yahoo, symbols, others, folder)
    # In an outage Yahoo may also say "not found", so failures in a row are asked for again.
    in_rows = {s for pair in pairwise(symbols) if {*pair} <= {*failures} for s in pair}
    again = ask_for(yahoo, [symbol for symbol in symbols if symbol in in_rows], others, folder)
    failures = {
        s: again.get(s, why) for s, why in failures.items() if s in again or s not in in_rows
    }
    found = {s: json.loads(kept_at(folder, s).read_text()) for s in symbols if s not in failures}
    if not found:
        raise ConnectionError(f"Yahoo gave no prices for any symbol. {RESUME}")
    good, kept = next(iter(found.items()))
    require_yahoo_up(yahoo, failures, kept.get("symbol", good), folder / "down.txt", bool(again))
    prices = pd.DataFrame({symbol: kept["closes"] for symbol, kept in found.items()})
    return prices.sort_index().rename_axis("date"), {
        "failed": {symbol: explained(failure) for symbol, failure in failures.items()},
        "renamed": {s: kept["symbol"] for s, kept in found.items() if kept.get("symbol", s) != s},
    }


def require_yahoo_up(
    yahoo: Yahoo, failures: dict[str, Failure], good: str, record: Path, in_rows: bool
) -> None:
    """A symbol is given up only while another answers, and after an outage only in a second run."""
    down = {symbol for symbol, failure in failures.items() if failure.kind == "down"}
    before = set(record.read_text().splitlines()) if record.exists() else set()
    write_whole(record, "\n".join(sorted(down)))
    if new := sorted(down - before):
        raise ConnectionError(f"Yahoo was down when asked for {', '.join(new[:8])}. {RESUME}")
    in_doubt = in_rows or any(failure.kind != "absent" for failure in failures.values())
    if in_doubt and isinstance(answer := yahoo.closes(good), Failure):
        raise ConnectionError(f"Yahoo is not answering ({answer.reason}). {RESUME}")


def explained(failure: Failure) -> str:
    if failure.kind == "absent":
        return failure.reason
    return f"Yahoo did not answer ({failure.reason}); a later snapshot may have it"
