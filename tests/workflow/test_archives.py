"""An archive holds what its lists name and nothing else, and it repeats."""

import hashlib
import re
import shutil
import subprocess
import sys
import zipfile

import pandas as pd
import pytest
import yaml

from blocktau.cli._verify import main as verify
from tests.report.reading import pages
from tests.workflow.checkout import FOLDERS, PARTS, ROOT, Checkout
from tests.workflow.markets import made_up_prices

PLANTED = [
    "workflow/data/prices.csv",
    "envs/pip.conf",
    "src/blocktau/notes.py",
    "manuscript/draft.typ",
    "reference/mine.csv",
    "out/tables/mine.csv",
    "study/unread.csv",
]
SECRET = "no stranger may see this"
HELPER = """from pathlib import Path
import pyarrow.parquet
HERE = Path(__file__).parent
SHIFT = float((HERE / "../shift.txt").read_text())
SHIFT += pyarrow.parquet.read_table(str(HERE / "pilot/a.parquet"))["x"][0].as_py()
"""
MINE = """from helper import SHIFT
def shifted(first, second, label, missing):
    return (first * second).mean() + SHIFT + len(label)
"""
EXPERIMENT = {
    "model": "gaussian",
    "estimators": ["block", "mine.py:shifted"],
    "inputs": ["pilot"],
    "settings": {
        "block_size": 2,
        "tau11": 0.5,
        "tau22": 0.5,
        "tau12": 0.3,
        "missing": float("nan"),
    },
    "grid": {"n": [9, 20], "label": ["1e-3"]},
    "replications": 20,
}


def plant(folder):
    for name in PLANTED:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(f"# {SECRET}\n")


def unpacked(archive, folder):
    with zipfile.ZipFile(archive) as packed:
        assert not [name for name in packed.namelist() if SECRET.encode() in packed.read(name)]
        packed.extractall(folder)
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}


def test_the_list_of_sources_is_what_git_tracks():
    if not (ROOT / ".git").exists():
        pytest.skip("This is no clone.")
    command = ["git", "ls-files", *PARTS, *FOLDERS, ":!*.pdf"]
    tracked = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True).stdout
    way_out = f"Run: {subprocess.list2cmdline(command[:-1])} ':!*.pdf' > workflow/sources.txt"
    assert (ROOT / "workflow/sources.txt").read_text() == tracked, way_out


def test_the_checkouts_codecheck_names_results_that_the_study_makes(built):
    manifest = yaml.safe_load((ROOT / "codecheck.yml").read_text())["manifest"]
    for entry in manifest:
        name = entry["file"].removeprefix("results/")
        assert (built.folder / "out" / name).exists()
        if re.fullmatch(r"(Figure|Table) \d+", entry["comment"]):
            rule = entry["comment"].lower().replace(" ", "_")
            assert name in (built.folder / f"out/recipes/{rule}/receipt.json").read_text()
    assert len(manifest) == 3 + 14 + 4


def test_the_studys_archive_can_be_verified_and_holds_no_prices(checkout, tmp_path, capsys):
    plant(checkout.folder)
    checkout.run("archive")
    out, folder = checkout.folder / "out", tmp_path / "unpacked"
    names = unpacked(out / "archive.zip", folder)
    for one, other in [(out / "archive.zip", out), (out, folder), (folder / "results", out)]:
        assert verify([str(one), "--against", str(other)]) == 0
    assert {"config.yaml", "environment.txt", "source/src/blocktau/kernels/simd/avx2.c"} <= names
    assert {f"results/{name}.pdf" for name in ("paper", "manuscript", "supplement")} <= names
    assert not [name for name in names if name.endswith((".parquet", ".npz", ".npy", ".so"))]
    assert not [name for name in names if name.endswith(("/report.pdf", "/backtest.pdf"))]
    assert b"/Image" in (folder / "results/supplement.pdf").read_bytes()  # the daily losses
    results = [pd.read_csv(path) for path in (folder / "results").rglob("*.csv")]
    assert len(results) > 100 and not [table for table in results if "date" in table]

    readme = " ".join((folder / "README.txt").read_text().split())
    prices = hashlib.sha256((checkout.folder / "prices.csv").read_bytes()).hexdigest()
    assert prices in readme and "Figure 14, made by" in readme and str(tmp_path) not in readme
    assert yaml.safe_load((folder / "config.yaml").read_text())["prices"] in readme

    (folder / "source/setup.py").write_text("")
    assert verify([str(folder), "--against", str(out)]) == 1
    assert "../source/setup.py: it is not the file" in capsys.readouterr().out
    (folder / "SHA256SUMS").unlink()
    assert verify([str(folder), "--against", str(out), "--all"]) == 1
    assert re.search("has no checksum: .*source/setup.py", capsys.readouterr().out)


def test_an_archive_shows_no_position(checkout, tmp_path):
    tickers = made_up_prices().columns.drop(["S0", "S1"])  # these two are not always listed
    amounts = pd.Series([731313, -424242, *[919191] * 8], tickers, name="amount")
    amounts.to_csv(checkout.folder / "book.csv", index_label="ticker")
    checkout.edit_config(lambda config: config.update(weights="book.csv"))
    assert "your positions" in checkout.run("archive", launcher=True)
    amount = re.compile(r"731.?313|424.?242|919.?191")
    assert amount.search((checkout.folder / "out/tables/contributions.csv").read_text())
    folder = tmp_path / "unpacked"
    names = unpacked(checkout.folder / "out/archive.zip", folder)
    assert not [name for name in names if re.search("results.*(contributions|supplement)", name)]
    for name in [name for name in names if name.startswith("results/")]:
        text = " ".join(pages(folder / name)) if ".pdf" in name else (folder / name).read_text()
        assert not re.search(rf"(?<![\d.a-f])({amount.pattern})(?![\da-f])", text), name
    assert verify([str(folder), "--against", str(checkout.folder / "out")]) == 0


@pytest.fixture(scope="module")
def own_study(tmp_path_factory):
    checkout = Checkout.with_small_study(tmp_path_factory.mktemp("own") / "checkout")
    (folder := checkout.folder / "study/my code/pilot").mkdir(parents=True)
    pd.DataFrame({"x": [0.25]}).to_parquet(folder / "a.parquet")
    (folder / "../../shift.txt").write_text("0.5")
    (folder / "../helper.py").write_text(HELPER)
    (folder / "../mine.py").write_text(MINE)
    plant(checkout.folder)
    return checkout


def archive_of(checkout, experiment, **options):
    text = yaml.safe_dump({"experiments": {"own": experiment}}).replace("1e-3", "'1e-3'")
    (checkout.folder / "study/my code/mine.yaml").write_text(text)
    arguments = "my_archive", "--configfile", "study/my code/mine.yaml"
    return checkout.run(*arguments, launcher=True, **options)


def test_ones_own_archive_repeats_in_another_folder(own_study, tmp_path, capsys):
    assert "7 jobs" in archive_of(own_study, EXPERIMENT)
    folder = tmp_path / "un packed"
    names = unpacked(own_study.folder / "out/my_archive.zip", folder)
    code = {"helper.py", "mine.py", "pilot/a.parquet"}
    own = {"work/study/shift.txt", *(f"work/study/my code/{name}" for name in code)}
    assert {name for name in names if name.startswith("work/")} == own
    assert not [name for name in names if "claims.csv" in name or "tables.zip" in name]
    assert verify([str(folder)]) == 0 and "is intact" in capsys.readouterr().out

    # In place of ./run, which would install every package again.
    launcher = (
        f'export BLOCKTAU_CALLED_FROM="$PWD" PYTHONPATH="$PWD/source/src"; "{sys.executable}"'
    )
    (folder / "source/run").write_text(
        f'[ "$1" = verify ] || set -- reproduce "$@"\n{launcher} -m blocktau "$@"'
    )
    commands = re.findall(r"^    (sh .*)", (folder / "README.txt").read_text(), re.M)
    done = subprocess.run(commands[0], shell=True, cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    for name in [name for name in names if re.match("results/(?!.*provenance)", name)]:
        repeated = folder / name.replace("results", "work/repeated", 1)
        assert repeated.read_bytes() == (folder / name).read_bytes(), name
    manifest = yaml.safe_load((folder / "codecheck.yml").read_text())["manifest"]
    assert manifest and all((folder / entry["file"]).exists() for entry in manifest)

    shutil.copy(ROOT / "run", folder / "source/run")
    assert verify([str(folder / "work/repeated"), "--against", str(folder)]) == 0
    summary = pd.read_csv(table := folder / "results/summaries/own.csv")
    summary.assign(mse=summary["mse"] / 10).to_csv(table, index=False)
    assert verify([str(folder)]) == 1 and "summaries/own.csv: " in capsys.readouterr().out


@pytest.mark.parametrize(
    ("line", "inputs", "words"),
    [
        ("", [], "helper.py, line 5"),
        ("import os; SHIFT += float(os.environ.get('EXTRA', 0))", ["pilot"], "other numbers"),
        ("open('{folder}/study/shift.txt').read()", ["pilot"], "which is outside it"),
        ("open('prices.csv').read()", ["pilot"], "an archive holds no prices"),
    ],
)
def test_an_archive_that_would_not_repeat_or_would_leak_is_refused(
    own_study, tmp_path, line, inputs, words
):
    checkout = own_study.copy(tmp_path / "copy")
    checkout.append("study/my code/helper.py", line.format(folder=checkout.folder))
    experiment = EXPERIMENT | {"inputs": inputs}
    assert words in archive_of(checkout, experiment, succeeds=False, variables={"EXTRA": "1"})


def test_an_archive_is_refused_if_later_replications_or_accepted_results_would_not_repeat(
    own_study, tmp_path
):
    checkout = own_study.copy(tmp_path / "copy")
    archive_of(checkout, EXPERIMENT)
    (checkout.folder / "out/my_archive.zip").unlink()
    checkout.append("study/my code/helper.py", "SHIFT += 1\n")
    checkout.run("my_experiments", "--touch", "--configfile", "study/my code/mine.yaml")
    assert "other numbers" in archive_of(checkout, EXPERIMENT, succeeds=False)

    (checkout.folder / "study/my code/.rare").write_text("1")
    seldom = "if first[0, 0] < -1.5: open(HERE / '.rare').read()\n    return"
    code = MINE.replace("import SHIFT", "import HERE, SHIFT").replace("return", seldom)
    (checkout.folder / "study/my code/mine.py").write_text(code)
    printed = archive_of(checkout, EXPERIMENT, succeeds=False)
    assert "would not repeat" in printed and re.search("This was replication [1-9]", printed)
