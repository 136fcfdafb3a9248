"""Prints users' names in any script, or a numbered placeholder if no font has their letters."""

import re
import unicodedata
from collections.abc import Iterable

import typst

# Matches runs of words outside the Latin Unicode blocks, with the spaces between them.
FOREIGN = re.compile(r"[^\x00-\u024f]+(?: +[^\x00-\u024f]+)*")
FIRST_STRONG_ISOLATE, END_ISOLATE = "\u2068", "\u2069"


def is_right_to_left(text: str) -> bool:
    return any(unicodedata.bidirectional(letter) in ("R", "AL") for letter in text)


def unprintable(texts: Iterable[str]) -> dict[str, str]:
    """Map each run of letters that no installed font can print to a placeholder."""
    runs = list(dict.fromkeys(run for text in texts for run in FOREIGN.findall(text)))
    if not runs:
        return {}
    fonts = typst.Fonts()

    def prints(text: str) -> bool:
        # An ordinary PDF would get empty boxes. PDF/A refuses them.
        probe = b"#set document(date: datetime(year: 2000, month: 1, day: 1))\n#sys.inputs.text"
        try:
            typst.compile(probe, font_paths=fonts, sys_inputs={"text": text}, pdf_standards="a-2b")
        except typst.TypstError:
            return False
        return True

    lacking = [] if prints(" ".join(runs)) else [run for run in runs if not prints(run)]
    return {run: f"[name {number}]" for number, run in enumerate(lacking, 1)}


def printable(text: str, stand_ins: dict[str, str]) -> str:
    """Substitute the placeholders, and wrap right-to-left words in Unicode isolates.

    Without isolates, the bidirectional algorithm would reorder the numbers beside those words.
    """

    def shown(found: re.Match[str]) -> str:
        run = stand_ins.get(found[0], found[0])
        return f"{FIRST_STRONG_ISOLATE}{run}{END_ISOLATE}" if is_right_to_left(run) else run

    return FOREIGN.sub(shown, text)
