"""Where the study is: a wheel carries it inside the package, and a checkout beside `src`."""

import sys
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]


def put_study_on_path() -> None:
    study = PACKAGE / "_study" if (PACKAGE / "_study").is_dir() else PACKAGE.parents[1]
    sys.path.insert(0, str(study / "workflow"))
