"""The workflow, run from outside its checkout."""

import shutil

import pandas as pd
import yaml

from tests.workflow.checkout import ROOT
from tests.workflow.markets import made_up_prices

TABLE = "summaries/normality.csv"


def listing(folder):
    return {path: path.stat().st_mtime_ns for path in folder.glob("[!.]*/**/*")}


def test_as_a_module_it_builds_its_own_kernels_and_leaves_the_checkout_alone(
    checkout, tmp_path, monkeypatch
):
    monkeypatch.setenv("PYTHONDONTWRITEBYTECODE", "1")
    (checkout.folder / "src/blocktau/kernels/_native.abi3.so").unlink()
    (host := tmp_path / "host").mkdir()
    snakefile = host / "Snakefile"
    text = (
        f"module paper:\n    snakefile: {str(checkout.folder / 'Snakefile')!r}\n"
        "    config: {'outdir': 'mine', 'prices': None}\n    prefix: 'paper'\n\n"
        "use rule * from paper as paper_*\n"
    )
    snakefile.write_text(text)
    before = listing(checkout.folder)
    checkout.run(f"paper/mine/{TABLE}", cwd=host)
    made = host / "paper/mine" / TABLE
    assert made.read_bytes() == (checkout.folder / "out" / TABLE).read_bytes()
    assert listing(checkout.folder) == before
    assert "Nothing to be done" in checkout.run("--dry-run", f"paper/mine/{TABLE}", cwd=host)

    assert "paper/mine/paper.pdf" in checkout.run("--dry-run", "paper_all", cwd=host)

    snakefile.write_text(text.replace("{'outdir'", "{'seed': 2, 'outdir'"))
    assert "paper_shard" in checkout.run("--dry-run", f"paper/mine/{TABLE}", cwd=host)


def test_a_first_run_of_ones_own_study_from_its_own_folder_compiles_the_kernels(checkout, tmp_path):
    """As ./run starts it: in the checkout, with files that lie where the command was typed."""
    (checkout.folder / "src/blocktau/kernels/_native.abi3.so").unlink()
    shutil.copytree(ROOT / "examples/robustness", own := tmp_path / "my study")
    made_up_prices().to_csv(own / "mine.csv")
    typed = "my_experiments", "--plan", "--configfile", "config.yaml", "--config", "prices=mine.csv"
    options = {"launcher": True, "variables": {"BLOCKTAU_CALLED_FROM": str(own)}}

    options["variables"]["CC"] = "no-such-compiler"
    assert "need a C compiler" in checkout.run(*typed, succeeds=False, **options)
    del options["variables"]["CC"]
    assert "compiling the kernels" in checkout.run(*typed, **options)
    assert checkout.would_make("kernels") == set()


def test_as_a_module_it_runs_the_hosts_own_functions(checkout, tmp_path):
    shutil.copytree(ROOT / "examples/robustness", host := tmp_path / "host")
    (host / "build/kernels").mkdir(parents=True)  # another test sees it compile them
    shutil.copy(checkout.folder / "src/blocktau/kernels/_native.abi3.so", host / "build/kernels")
    shutil.copy(checkout.folder / "build/kernels.json", host / "build")
    (host / "Snakefile").write_text(
        "configfile: 'config.yaml'\n\n"
        f"module paper:\n    snakefile: {str(checkout.folder / 'Snakefile')!r}\n"
        "    config: config | {'replication_cap': 20, 'prices': None, 'outdir': 'results'}\n\n"
        "use rule * from paper as paper_*\n"
    )
    example = yaml.safe_load((host / "config.yaml").read_text())["experiments"]["outliers"]
    example["grid"] = {name: values[:1] for name, values in example["grid"].items()}
    (host / "config.yaml").write_text(yaml.safe_dump({"experiments": {"outliers": example}}))
    checkout.run("paper_my_experiments", cwd=host)
    summary = pd.read_csv(host / "results/summaries/outliers.csv")
    assert {*summary["estimator"]} == {"block", "median", "trimmed"}
    assert (host / "results/my_experiments.pdf").exists()


def test_a_run_in_another_folder_deletes_none_of_the_checkouts_panels(checkout, tmp_path):
    (panel := checkout.folder / "resources/stockdata.npz").parent.mkdir(exist_ok=True)
    panel.touch()
    checkout.run(
        "risk", "--delete-all-output", "--config", "prices=null", launcher=True, cwd=tmp_path
    )
    assert panel.exists()


def test_a_config_file_is_found_where_the_command_was_typed(checkout, tmp_path):
    (tmp_path / "mine.yaml").write_text("outdir: mine\nprices: null\n")
    printed = checkout.run("--configfile", "mine.yaml", "-n", launcher=True, cwd=tmp_path)
    assert "mine/manuscript.pdf" in printed
    printed = checkout.run("--configfile", "absent.yaml", launcher=True, succeeds=False)
    assert printed == "blocktau: There is no config file absent.yaml.\n"
