"""Where the study is: a wheel carries it inside the package, and a checkout two folders up."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
STUDY = PACKAGE / "_study" if (PACKAGE / "_study").is_dir() else PACKAGE.parents[1]
