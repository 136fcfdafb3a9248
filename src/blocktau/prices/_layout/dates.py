"""Parses dates in international formats. An ambiguous day and month are never guessed."""

import datetime
import re
from contextlib import suppress
from functools import lru_cache, partial
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from blocktau.prices._layout.names import keyword, label
from blocktau.prices._layout.numbers import ErrorAt

# How each month starts, in English, French, German, Dutch, Spanish, Italian and Portuguese.
MONTH_STARTS = (
    *("jan ene gen", "feb fev", "mar mrz mrt maa mae", "apr avr abr", "may mai mei mag"),
    *("jun juin giu", "jul juil lug", "aug aou ago", "sep set", "oct okt ott out", "nov"),
    "dec dez dic",
)
MONTHS = {start: month for month, starts in enumerate(MONTH_STARTS, 1) for start in starts.split()}

WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+)?"
TIME = (
    r"(?:,?[T\s]+\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)?"
    r"\s*(?:[ap]m)?\s*(?:[a-z]{1,4})?(?:[-+]\d\d:?(?:\d\d)?)?)?"
)
WORD, YEAR, DAY = (
    r"(?P<word>[^\W\d]{3,10})\.?",
    r"(?P<year>\d{4}|\d\d)",
    r"(?P<day>\d\d?)(?:st|nd|rd|th|\.)?",
)
FORMS = [
    re.compile(WEEKDAY + form + TIME, re.IGNORECASE)
    for form in (
        r"(?P<year>\d{4})[-/.年] ?(?P<month>\d\d?)[-/.月] ?(?P<day>\d\d?)[.日]?",
        r"(?P<year>(?:19|20)\d\d)(?P<month>0\d|1[012])(?P<day>[0-3]\d)",
        rf"(?P<first>\d\d?)[-/.] ?(?P<second>\d\d?)[-/.] ?{YEAR}",
        rf"{DAY}[-/ ]?{WORD}[-/, ]*{YEAR}",
        rf"{WORD}[-/ ]{DAY}[-/, ]+{YEAR}",
        rf"(?P<year>\d{{4}})[-/ ]{WORD}[-/ ]{DAY}",
    )
]
# Numeric dates, accepted only in a column headed as dates: Excel serial days, or Unix seconds or
# milliseconds. Near 1970 the seconds must be round, since 240313 may be a date itself.
COUNT = re.compile(r"(?P<days>[1-6]\d{4})(?:[.,]\d+)?|(?P<seconds>-?\d{9,10}|-?\d{4,6}00)(?:000)?")
FRIDAY, SATURDAY, SUNDAY = 4, 5, 6
DateParts = dict[str, str]


def month_of(word: str) -> int | None:
    name = keyword(word)
    return MONTHS.get(name[:4]) or MONTHS.get(name[:3])


@lru_cache(2**15)
def date_parts(cell: str) -> DateParts | None:
    for form in FORMS:
        if (match := form.fullmatch(cell)) and month_of(match.groupdict().get("word", "jan")):
            return match.groupdict()
    return None


def is_date(cell: str, date_format: str | None) -> bool:
    return date_parts(label(cell)) is not None or by_format(cell, date_format) is not None


def by_format(cell: str, date_format: str | None) -> datetime.date | None:
    if date_format is not None:
        for text in (cell, re.sub(TIME + "$", "", cell, flags=re.IGNORECASE)):
            with suppress(ValueError, re.error):
                day = datetime.datetime.strptime(text, date_format).date()
                year = f"{day:%y}" if "%y" in date_format else str(day.year)
                return calendar_date(year, day.month, str(day.day))
    return None


def calendar_date(year: str, month: str | int | None, day: str) -> datetime.date | None:
    full = int(year)
    if len(year) <= 2:
        full += 2000 if full <= datetime.date.today().year % 100 + 1 else 1900
    try:
        return datetime.date(full, int(month or 0), int(day))
    except ValueError:
        return None


def plain_date(
    cell: str, parts: DateParts | None, first_day: datetime.date
) -> datetime.date | None:
    """Parse a date whose format is unambiguous, or return None."""
    if parts is not None:
        month = month_of(parts["word"]) if "word" in parts else parts["month"]
        return calendar_date(parts["year"], month, parts["day"])
    if (count := COUNT.fullmatch(cell)) is None:
        return None
    if count["days"]:
        return first_day + datetime.timedelta(int(count["days"]))
    return datetime.date(1970, 1, 1) + datetime.timedelta(seconds=int(count["seconds"]))


def numeric_dates(
    cells: list[str], parts: list[DateParts], error_at: ErrorAt
) -> list[datetime.date | None]:
    """Parse dates such as 03/04/2021, in the order of day and month that fits them all."""
    first, second, last = ([f[key] for f in parts] for key in ("first", "second", "year"))
    day_first, month_first = (
        list(map(calendar_date, last, *order)) for order in ((second, first), (first, second))
    )
    if None not in day_first and None not in month_first and day_first != month_first:
        place = next(
            k
            for k, pair in enumerate(zip(day_first, month_first, strict=True))
            if pair[0] != pair[1]
        )
        mark = re.findall(r"\d([-/.])", cells[place])[0]
        example = mark.join(["%d", "%m", "%Y" if len(last[place]) == 4 else "%y"])
        raise error_at(
            place,
            f'"{cells[place]}" could be {day_first[place]:%d %B} or {month_first[place]:%d %B}, '
            f'and no other date tells day from month. Set date_format, such as "{example}".',
        )
    return min(day_first, month_first, key=lambda dates: dates.count(None))


def check_year_is_last(cells: list[str], parts: list[DateParts | None], error_at: ErrorAt) -> None:
    """Refuse dates whose two-digit year may come first.

    In 24-01-02, 24-01-03 and so on, the last field changes too often to be the year.
    """
    years = [f["year"] for f in parts if f and len(f["year"]) == 2]
    if len(years) > 1 and 2 * sum(a != b for a, b in pairwise(years)) > len(years) - 1:
        raise error_at(
            0,
            f'"{cells[0]}" may start with its year, or with its day or month. '
            'Set date_format, such as "%y-%m-%d".',
        )


def check_not_utc_shifted(cells: list[str], dates: list[Any], error_at: ErrorAt) -> None:
    """Refuse dates that a conversion to UTC has moved back by a day.

    Midnight in Europe falls on the previous day in UTC, so Monday becomes Sunday.
    """
    weekdays = [day.weekday() for day in dates]
    if SUNDAY not in weekdays or SATURDAY in weekdays:
        return
    place = weekdays.index(SUNDAY)
    count = COUNT.fullmatch(cells[place])
    # London's midnight is that of UTC in winter, so only the rows at the same time tell.
    time = cells[place][10:] if count is None else ""
    if FRIDAY not in {
        day for day, cell in zip(weekdays, cells, strict=True) if cell.endswith(time)
    } and ((count and count["seconds"]) or re.search(r":00(Z| ?UTC|\+00:?00)$", cells[place])):
        raise error_at(
            place,
            f'"{cells[place]}" is a Sunday in UTC, and no such time is on a Friday. '
            "Save the dates in the exchange's own time zone.",
        )


def parse_dates(
    cells: list[str], date_format: str | None, error_at: ErrorAt, first_day: datetime.date
) -> NDArray[np.datetime64]:
    """Parse each distinct cell to its calendar day as written, ignoring time and time zone."""
    texts = list(map(label, cells))
    parts = list(map(date_parts, texts))
    doubtful = [f is not None and "first" in f for f in parts]
    if date_format is None:
        check_year_is_last(texts, parts, error_at)
    if date_format is not None:
        # A workbook's own dates come as 2021-03-01T00:00:00, whatever format it shows them in.
        dates = [
            by_format(text, date_format) or (None if doubt else plain_date(text, f, first_day))
            for text, f, doubt in zip(texts, parts, doubtful, strict=True)
        ]
    elif all(doubtful):
        dates = numeric_dates(texts, [f for f in parts if f], error_at)
    elif any(doubtful):
        place = doubtful.index(True)
        raise error_at(
            place,
            f'"{texts[place]}" is not written like "{texts[doubtful.index(False)]}". '
            "A spreadsheet may have swapped day and month in some rows. Check them, then set "
            "date_format.",
        )
    else:
        dates = list(map(partial(plain_date, first_day=first_day), texts, parts))
    if None in dates:
        place = dates.index(None)
        expected = (
            f'the format "{date_format}"' if date_format else "the day and month of the others"
        )
        raise error_at(
            place,
            f'"{texts[place]}" is no date, or does not fit {expected}. '
            "Correct it, or set date_format.",
        )
    check_not_utc_shifted(texts, dates, error_at)
    return np.array(dates, "datetime64[D]")
