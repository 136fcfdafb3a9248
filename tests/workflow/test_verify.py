"""`blocktau verify`, on copies of the reference results and on the small study."""

import json
import random
import shutil
import zipfile

import pandas as pd
import pytest

from blocktau.checksums import checksum
from blocktau.cli._verify import main
from blocktau.storage import read_table, write_table
from launcher.console import agreement
from launcher.progress import StartedJob
from plan.config import load_config
from tests.workflow.checkout import ROOT, SEEDS
from verification.allowances import Circumstances
from verification.tables import Kind, difference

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
    """Change a table as if the run had made it so, with a checksum to match."""
    table = read_table(path)
    changed = change(table)
    table = changed if isinstance(changed, pd.DataFrame) else table
    before = checksum(path)
    write_table(table, path)
    run = next(folder for folder in path.parents if folder.name == "results")
    entry = f'"{path.relative_to(run)}": "'
    for record in run.glob("*provenance.json"):
        record.write_text(record.read_text().replace(entry + before, entry + checksum(path)))


def scaled(column, factor, row=3):
    return lambda table: table.__setitem__(
        column, table[column].mask(table.index == row, table[column] * factor)
    )


def with_record(run, config, **more):
    for path in run.glob("*provenance.json"):
        record = json.loads(path.read_text())
        path.write_text(json.dumps(record | more | {"config": record["config"] | config}))


def test_the_reference_results_are_those_of_the_default_settings():
    with zipfile.ZipFile(ROOT / "reference/full/tables.zip") as tables:
        config = json.loads(tables.read("provenance.json"))["config"]
        assert config | {"outdir": "results"} == load_config({})
        assert tables.read("claims.csv") == (ROOT / "reference/full/claims.csv").read_bytes()


def test_rounding_timings_and_the_order_of_columns_do_not_count(run, capsys):
    edit(run / SUMMARY, scaled("mse", 1 + 1e-8))
    edit(run / SUMMARY, lambda table: table.iloc[:, ::-1])
    edit(run / "timings/sample_size.csv", scaled("seconds", 5))
    claims = json.loads((run / "facts/claims.json").read_text())["claims"]
    timed = next(k for k, claim in enumerate(claims) if claim["id"].startswith("timings."))

    def with_other_times(table):
        table.loc[timed, ["verdict", "evidence"]] = "inconclusive", "It took longer."

    edit(run / "claims.csv", with_other_times)
    assert main([str(run)]) == 0
    printed = capsys.readouterr().out
    assert "1 equal within the error" in printed
    assert "(seconds): timings/sample_size.csv" in printed and "evidence): claims.csv" in printed


@pytest.mark.parametrize(
    ("name", "change", "words"),
    [
        (SUMMARY, scaled("mse", 1.0001), "block_size.csv: line 5, mse is"),
        (SUMMARY, lambda table: table.drop(3), "it has 39 rows, and should have 40"),
        (SUMMARY, lambda table: table.pop("bias"), "only one has the column bias"),
        ("tables/next_day_var.csv", scaled("var", 1.5), "(+50%)"),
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
    ("errors", "code", "words"), [(8, 0, "1 equal within the error"), (9, 1, "line 2, mse is")]
)
def test_another_seed_is_judged_by_the_standard_errors(run, unpacked, capsys, errors, code, words):
    with_record(run, {"seed": 2})
    edit(
        run / SUMMARY,
        lambda table: table.__setitem__("mse", table["mse"] + errors * table["mse_se"]),
    )
    assert main([str(run), "--against", str(unpacked)]) == code
    assert words in capsys.readouterr().out


@pytest.mark.parametrize(
    ("verdict", "evidence", "code"),
    [
        ("inconclusive", " Again.", 0),
        ("inconclusive", "", 1),
        ("reproduced", " Again.", 1),
        ("not tested", " Again.", 1),
    ],
)
def test_another_seed_may_only_leave_a_claim_open_on_other_evidence(run, verdict, evidence, code):
    def judged_again(table):
        row = table.index[table["verdict"] == "refuted"][0]
        table.loc[row, ["verdict", "evidence"]] = verdict, table.loc[row, "evidence"] + evidence

    with_record(run, {"seed": 2})
    edit(run / "claims.csv", judged_again)
    assert main([str(run)]) == code


@pytest.mark.parametrize(
    ("name", "change"),
    [
        (SUMMARY, lambda table: table.assign(mse=float("nan"))),
        (SUMMARY, lambda table: table.assign(mse=float("inf"))),
        (SUMMARY, lambda table: table.assign(mse=1e3 * table["mse"], mse_se=1e3)),
        (SUMMARY, lambda table: table.assign(estimator=table["estimator"].to_numpy()[::-1])),
        ("claims.csv", lambda table: table[:3]),
        ("tables/value_at_risk.csv", scaled("h=20", 1.001)),
        ("markets/us74/tables/var_rivals.csv", scaled("mean_var", 100)),
    ],
)
def test_another_seed_excuses_no_broken_table(run, capsys, name, change):
    with_record(run, {"seed": 2})
    edit(run / name, change)
    assert main([str(run)]) == 1 and "checksum is not" not in capsys.readouterr().out


@pytest.mark.parametrize("method", ["garch", "ewma"])
@pytest.mark.parametrize(("factor", "code"), [(1, 0), (1000, 1)])
def test_another_count_excuses_only_the_tests_of_that_count(run, method, factor, code):
    def counted_again(table):
        row = table.index[table["method"] == method][0]
        table.loc[row, "exceedances"] += 1
        table.loc[row, "kupiec_p"] += 0.3
        table.loc[row, "shortfall_ratio"] *= factor

    with_record(run, {}, logarithms="other")
    edit(run / "markets/us74/tables/var_rivals.csv", counted_again)
    assert main([str(run)]) == code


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


def test_a_table_is_missed_only_in_a_run_that_made_its_document(run, capsys):
    (run / "markets/us74/tables/var_rivals.csv").unlink()
    assert main([str(run)]) == 1
    (run / "supplement_provenance.json").unlink()
    assert main([str(run)]) == 0 and "tables of no present document" in capsys.readouterr().out
    (run / SUMMARY).unlink()
    assert main([str(run)]) == 1


def test_tables_that_other_settings_left_behind_are_no_part_of_a_run(run):
    edit(run / "tables/next_day_var.csv", scaled("var", 1.5))
    assert main([str(run)]) == 1
    article_alone = [StartedJob("manuscript", [], [str(run / "manuscript.pdf")], [])]
    assert agreement(article_alone) == ["This run agrees with the reference results."]
    assert "NOT" in agreement([*article_alone, StartedJob("supplement_pdf", [], [], [])])[0]

    record = json.loads((run / "supplement_provenance.json").read_text())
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


def test_a_rare_event_that_only_one_run_has_seen_is_within_the_error():
    theirs = pd.DataFrame({"estimator": ["a"], "mean_failed": [0.0], "mean_failed_se": [0.0]})
    known = Circumstances(True, 1, False, set(), set())
    for mean, kind in (0.03, Kind.WITHIN_ERROR), (0.5, Kind.CHANGED):
        ours = theirs.assign(mean_failed=mean, mean_failed_se=0.02)
        assert difference("summaries/own.csv", ours, theirs, known).kind is kind


def test_a_path_is_read_from_the_folder_where_it_was_typed(run, monkeypatch):
    monkeypatch.setenv("BLOCKTAU_CALLED_FROM", str(run.parent))
    monkeypatch.chdir(ROOT / "docs")
    assert main(["results", "--against", "results"]) == 0


def test_every_file_of_a_run_is_checked_against_its_own_checksums(checkout, built, capsys):
    out, rng = checkout.folder / "out", random.Random(0)
    arguments = [str(out), "--against", str(built.folder / "out")]
    assert main(arguments) == 0 and "no checksum" not in capsys.readouterr().out
    for kind in ("pdf", "png", "json", "npy", "parquet", "csv"):
        files = [f for f in sorted(out.rglob(f"*.{kind}")) if "recipes" not in f.parts]
        content = (file := rng.choice(files)).read_bytes()
        file.write_bytes(content + b"\n")
        assert main(arguments) == 1 and f"{file.relative_to(out)}: " in capsys.readouterr().out
        file.unlink()
        assert main(arguments) == (kind not in ("npy", "parquet")), file
        file.write_bytes(content)
    (out / "tables/planted.csv").write_text("a\n1\n")
    assert main(arguments) == 0 and "no checksum: tables/planted.csv" in capsys.readouterr().out


@pytest.mark.parametrize("seed", SEEDS)
def test_an_honest_run_with_another_seed_agrees(seed, checkout, built, capsys):
    checkout.run("all", "supplement", "--config", f"seed={seed}")
    code = main([str(checkout.folder / "out"), "--against", str(built.folder / "out")])
    assert code == 0, capsys.readouterr().out
