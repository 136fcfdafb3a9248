"""Says in one message what a command lacks."""

import sys
from importlib.util import find_spec


def require_extra(extra: str, *modules: str) -> None:
    if missing := [module for module in modules if not find_spec(module)]:
        sys.exit(
            f"blocktau: This command needs {', '.join(missing)}. Install blocktau as before, with "
            f'its {extra} extra. In a clone:\n  pip install ".[{extra}]"'
        )
