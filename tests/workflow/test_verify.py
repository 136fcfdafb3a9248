"""`blocktau verify`, on copies of the reference results and on an archive."""

import json
import shutil
import zipfile

import pandas as pd
import pytest

from blocktau.cli._verify import main
from blocktau.storage import read_table, write_table
from launcher.console import agreement
from launcher.progress import StartedJob
from plan.config import load_config
from tests.workflow.checkout import ROOT

SUMMARY = "summaries/block_size.csv"


@pytest.fixture(scope="module")
def unpacked(tmp_path_factory):
    folder = tmp_path_factory.mktemp("reference")
    shutil.unpack_archive(ROOT / "reference/quick/tables.zip", folder)
    return folder


@pytest.fixture
def run(unpacked, tmp_path):
    return shutil.copytree(unpacked, tmp_path / "results")


def edit(path, change):
    table = read_table(path)
    changed = change(table)
    table = changed if isinstance(changed, pd.DataFrame) else table
    write_table(table, path)


def scaled(column, factor, row=3):
    return lambda table: table.__setitem__(
        column, table[column].mask(table.index == row, table[column] * factor)
    )


def with_record(run, config, **more):
    record = json.loads((run / "provenance.json").read_text())
    (run / "provenance.json").write_text(
        json.dumps(record | more | {"config": record["config"] | config})
    )


def test_the_reference_results_are_those_of_the_default_settings():
    with zipfile.ZipFile(ROOT / "reference/full/tables.zip") as tables:
        assert json.loads(tables.read("provenance.json"))["config"] == load_config({})
        assert tables.read("claims.csv") == (ROOT / "reference/full/claims.csv").read_bytes()


def test_rounding_timings_and_the_order_of_columns_do_not_count(run, capsys):
    edit(run / SUMMARY, scaled("mse", 1 + 1e-8))
    edit(run / SUMMARY, lambda table: table.iloc[:, ::-1])
    edit(run / "timings/sample_size.csv", scaled("seconds", 5))
    claims = json.loads((run / "facts/claims.json").read_text())["claims"]
    timed = next(k for k, claim in enumerate(claims) if claim["id"].startswith("timings."))
    edit(
        run / "claims.csv",
        lambda table: table.__setitem__(
            "verdict", table["verdict"].mask(table.index == timed, "other")
        ),
    )
    assert main([str(run)]) == 0
    printed = capsys.readouterr().out
    assert "2 equal up to rounding" in printed and "1 measured times" in printed


@pytest.mark.parametrize(
    ("name", "change", "words"),
    [
        (SUMMARY, scaled("mse", 1.0001), "block_size.csv: line 5, mse is"),
        (SUMMARY, lambda table: table.drop(3), "it has 39 rows, and should have 40"),
        (SUMMARY, lambda table: table.pop("bias"), "only one has the column bias"),
        ("tables/next_day_var.csv", scaled("var", 1.5), "(+0.5 of it)"),
        (
            "claims.csv",
            lambda table: table.replace("reproduced", "refuted"),
            "verdict",
        ),
        ("markets/us74/tables/quantiles.csv", None, "us74/tables/quantiles.csv: missing"),
    ],
)
def test_one_changed_number_or_a_missing_table_fails(run, capsys, name, change, words):
    edit(run / name, change) if change else (run / name).unlink()
    assert main([str(run)]) == 1
    assert words in capsys.readouterr().out


@pytest.mark.parametrize(
    ("errors", "code", "words"), [(3, 0, "1 equal up to Monte"), (12, 1, "8.49 standard errors")]
)
def test_another_seed_is_judged_by_the_standard_errors(run, unpacked, capsys, errors, code, words):
    with_record(run, {"seed": 2})
    edit(
        run / SUMMARY,
        lambda table: table.__setitem__("mse", table["mse"] + errors * table["mse_se"]),
    )
    assert main([str(run), "--against", str(unpacked)]) == code
    assert words in capsys.readouterr().out


@pytest.mark.parametrize("undecided", [0, 1])
def test_another_seed_counts_only_the_verdicts_that_differ(run, capsys, undecided):
    def with_other_evidence(table):
        table["evidence"] += " Again."
        table.loc[table.index[table["verdict"] == "refuted"][:undecided], "verdict"] = (
            "inconclusive"
        )

    with_record(run, {"seed": 2})
    edit(run / "claims.csv", with_other_evidence)
    assert main([str(run)]) == 0
    told = [line for line in capsys.readouterr().out.splitlines() if "claims.csv" in line]
    assert told == ["claims.csv: only one of the runs decides 1 of the claims."] * undecided


@pytest.mark.parametrize(
    ("name", "column", "factor", "code"),
    [
        ("tables/next_day_var.csv", "var", 1.001, 0),
        ("tables/next_day_var.csv", "var", 1.5, 1),
        (SUMMARY, "mse", 1.001, 1),
    ],
)
def test_other_logarithms_excuse_only_small_changes_that_rest_on_prices(
    run, name, column, factor, code
):
    with_record(run, {}, logarithms="other")
    edit(run / name, scaled(column, factor))
    assert main([str(run)]) == code


def test_the_supplements_tables_are_missed_only_in_a_run_that_made_it(run, capsys):
    (run / "tables/var_rivals.csv").unlink()
    assert main([str(run)]) == 1
    with_record(run, {}, results={})
    (run / "supplement_provenance.json").unlink(missing_ok=True)
    assert main([str(run)]) == 0 and "has no supplement" in capsys.readouterr().out
    (run / SUMMARY).unlink()
    assert main([str(run)]) == 1


def test_tables_that_other_settings_left_behind_are_no_part_of_a_run(run):
    edit(run / "tables/next_day_var.csv", scaled("var", 1.5))
    assert main([str(run)]) == 1
    article_alone = [StartedJob("manuscript", [], [str(run / "manuscript.pdf")], [])]
    assert agreement(article_alone) == ["This run agrees with the reference results."]
    assert "NOT" in agreement([*article_alone, StartedJob("supplement_pdf", [], [], [])])[0]

    record = json.loads((run / "provenance.json").read_text())
    record["config"]["seed"] = 2
    (run / "supplement_provenance.json").write_text(json.dumps(record))
    assert main([str(run)]) == 0


def test_a_folder_that_is_no_run_gets_a_clear_error(run, tmp_path):
    for folder, cause in [(run / "tables", "is no finished run"), (tmp_path / "no", "no folder")]:
        with pytest.raises(SystemExit, match=cause):
            main([str(folder)])
    (run / "provenance.json").write_text("{")
    with pytest.raises(SystemExit, match="is damaged"):
        main([str(run)])


def test_an_archive_can_be_verified_and_holds_no_prices(checkout, tmp_path):
    checkout.run("archive")
    out, folder = checkout.folder / "out", tmp_path / "unpacked"
    shutil.unpack_archive(out / "archive.zip", folder)
    for one, other in [(out / "archive.zip", out), (out, folder)]:
        assert main([str(one), "--against", str(other)]) == 0
    names = {path.relative_to(folder).as_posix() for path in folder.rglob("*.*")}
    assert {"config.yaml", "environment.txt", "source/setup.py"} <= names
    assert {f"results/{name}.pdf" for name in ("paper", "manuscript", "supplement")} <= names
    assert "source/src/blocktau/kernels/simd/avx2.c" in names
    assert not [name for name in names if name.endswith((".parquet", ".npz", ".npy", ".so"))]
    assert not [name for name in names if name.endswith("/report.pdf")]  # its audit quotes prices
    results = [pd.read_csv(path) for path in (folder / "results").rglob("*.csv")]
    assert len(results) > 100 and not [table for table in results if "date" in table]
