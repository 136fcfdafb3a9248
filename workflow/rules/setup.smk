# Checks the config and names what every stage shares.

import shlex
import sys
from pathlib import Path

from snakemake.utils import min_version

min_version("9.27")
sys.path.insert(0, str(Path(workflow.basedir, "workflow")))

from plan.closing import point_to_pdfs, repeat_causes
from plan.compiler import missing_for_build
from plan.dependencies import (
    COMPILED_KERNELS,
    ROOT,
    code_of,
    files,
    interpreter,
    kernel_sources,
    python_path,
)
from plan.experiments import capped, design, replications, shards
from plan.locks import announce_run
from plan.resources import needs
from plan.settings import (
    SHIPPED_EXPERIMENTS,
    SetupError,
    check_config,
    checksum,
    output_folder,
    part,
    user_file,
    with_dates_as_text,
)

WITH_CONDA = any(
    method.name == "CONDA" for method in workflow.deployment_settings.deployment_method
)

try:
    config.update(with_dates_as_text(config))
    check_config(config)
    OUT = output_folder(config)
    PRICES, GROUPS, WEIGHTS = (user_file(config, key) for key in ("prices", "groups", "weights"))
    if not COMPILED_KERNELS.exists() and not WITH_CONDA and (problem := missing_for_build()):
        raise SetupError(problem)
except SetupError as error:
    sys.exit(f"blocktau: {error}")

CHECKSUMS = {"prices": checksum(PRICES), "groups": checksum(GROUPS), "weights": checksum(WEIGHTS)}
ENVIRONMENT = Path(workflow.basedir, "envs", "conda.yaml")
ALL_CORES = 10_000  # Snakemake lowers a request to the cores that it was given


if workflow.is_main_process:
    announce_run()

sys.executable = interpreter()

# Jobs import the library and each other from this checkout, whatever else is installed.
shell.prefix(f"set -euo pipefail; export PYTHONPATH={shlex.quote(python_path())}; ")


onsuccess:
    point_to_pdfs(OUT)


onerror:
    repeat_causes(log[0] if isinstance(log, list) else log)
