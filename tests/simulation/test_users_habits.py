"""What users really write in a model or an estimator gives the right numbers, or a refusal."""
# ruff: noqa: NPY002

import random
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from blocktau.simulation import Design, ReplicationError, check, replicate, simulate, summarise
from tests.reference import assert_close


def normal(rng, n, block_size):
    return rng.normal(size=(n, 2 * block_size))


OWN = Design("a", 1, normal, {"n": 12, "block_size": 2}, estimators=["block"], target=0)


def seeded(rng, n):
    np.random.seed(123)
    return np.random.normal(size=(n, 4))


def partly_seeded(rng, n):
    np.random.seed(123)
    return rng.normal(size=(n, 4)) + np.random.normal(size=(n, 1))


def seeded_in_python(rng, n):
    random.seed(123)
    return rng.normal(size=(n, 4)) + random.random()


def with_own_generator(rng, n):
    return np.random.default_rng(123).normal(size=(n, 4))


@pytest.mark.parametrize("model", [seeded, partly_seeded, seeded_in_python, with_own_generator])
def test_a_constant_seed_in_a_model_is_refused(model):
    with pytest.raises(ValueError, match=r"same (global seed|sample) in every replication"):
        check(replace(OWN, model=model))


def test_identical_replications_are_refused_without_a_trial_too():
    with pytest.raises(ReplicationError, match="same sample in every replication"):
        simulate(replace(OWN, model=seeded), 0, 10)


def test_a_seed_taken_from_rng_and_fixed_numbers_of_a_local_generator_are_allowed():
    def legacy(rng, n):
        np.random.seed(rng.integers(2**32))
        return np.random.normal(size=(n, 4)) * np.random.default_rng(1).random(4)

    design = replace(OWN, model=legacy)
    assert check(design) > 0 and simulate(design, 0, 20).std() > 0.05
    assert_close(simulate(design, 10, 20), simulate(design, 0, 20)[:, :, 10:])


@pytest.mark.parametrize("forgotten", [lambda: None, np.random.default_rng])
def test_a_forgotten_random_state_is_found_in_the_second_cell(forgotten):
    def tails(rng, n, df):
        return stats.t.rvs(df, size=(n, 4), random_state=rng if df > 4 else forgotten())

    with pytest.raises(ValueError, match=r"(?s)two results.*random_state=rng.*df = 3"):
        check(replace(OWN, model=tails, grid={"df": [30, 3]}))


def test_a_forgotten_random_state_is_found_in_a_rare_branch():
    def tie_break(first, second):
        return stats.norm.rvs() if first[0, 0] > 2 else 0.0

    design = replace(OWN, estimators=[tie_break])
    assert check(design) > 0
    with pytest.raises(ReplicationError, match="tie_break gave two results"):
        simulate(design, 0, 300)


def test_masked_values_are_missing():
    def masked(rng, n):
        return np.ma.masked_greater(rng.normal(size=(n, 4)), 2)

    def with_nan(rng, n):
        return masked(rng, n).filled(np.nan)

    def gaps(first, second):
        return np.isnan(first).sum()

    estimators = ["block", gaps, lambda first, second: np.ma.masked]
    found, expected = (
        simulate(replace(OWN, model=model, estimators=estimators), 0, 30)[0]
        for model in (masked, with_nan)
    )
    np.testing.assert_array_equal(found, expected)
    assert found[1].any() and np.isnan(found[0]).any() and np.isnan(found[2]).all()


def test_a_grid_from_numpy_gives_the_numbers_of_a_list():
    plain, from_numpy = (replace(OWN, grid={"n": n}) for n in ([5, 6], np.arange(5, 7)))
    assert_close(simulate(replace(from_numpy, seed=np.int64(1)), 0, 9), simulate(plain, 0, 9))


def test_a_matrix_can_be_a_setting_and_each_call_gets_its_own_copy():
    def mixed(rng, n, mixing):
        mixing *= 2
        return rng.normal(size=(n, 4)) @ mixing.T + np.log(mixing.max() < 5)

    design = replace(OWN, model=mixed, grid={"mixing": [np.eye(4), np.eye(4) + 1]})
    summary = summarise(design, replicate(design, 0, 50))[0]
    assert summary["mixing"][0] == np.eye(4).tolist()
    assert abs(summary["bias"][0]) < 0.1 and summary["bias"][1] > 0.5


def test_a_setting_that_cannot_name_a_stream_is_refused_by_its_name():
    with pytest.raises(ValueError, match="The setting law is a norm_gen"):
        replace(OWN, grid={"law": [stats.norm]})


def test_a_setting_in_both_cases_and_grid_is_refused():
    with pytest.raises(ValueError, match="n is in both `cases` and `grid`"):
        check(replace(OWN, cases=[{"n": 5}, {"n": 6}], grid={"n": [7]}))


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)


def estimates_of(*functions):
    return simulate(replace(OWN, estimators=functions), 0, 1).ravel().tolist()


@pytest.mark.parametrize(
    "text",
    [
        "import helpers\ndef {name}(a, b): return helpers.VALUE",
        "def {name}(a, b):\n    from helpers import VALUE\n    return VALUE",
    ],
)
def test_each_folder_imports_its_own_helpers(tmp_path, text):
    for value, name in enumerate(["one", "two"], 1):
        files = {"mine.py": text.format(name=name), "helpers.py": f"VALUE = {value}"}
        write(tmp_path / name, files)
    assert estimates_of(f"{tmp_path}/one/mine.py:one", f"{tmp_path}/two/mine.py:two") == [1, 2]


def test_a_users_modules_may_have_the_names_of_the_studys_but_hide_none_of_pythons(tmp_path):
    import plan.paths
    import scripts.progress

    text = (
        "import plan, random\nfrom scripts.progress import VALUE\n"
        "def f(a, b): return plan.VALUE + VALUE + random.randint(0, 0)"
    )
    files = {"plan.py": "VALUE = 1", "scripts/progress.py": "VALUE = 2", "random.py": text}
    write(tmp_path, files)
    assert estimates_of(f"{tmp_path}/random.py:f") == [3]
    assert sys.modules["plan"] is plan and sys.modules["scripts.progress"] is scripts.progress


def test_a_class_that_a_user_pickles_can_be_read_in_any_process(tmp_path):
    # Numba's cache works in the same way: it stores the name of the module, and imports that.
    text = (
        "import pathlib, pickle\nclass Fit: value = 5\n"
        "def f(a, b):\n    file = pathlib.Path(__file__).with_name('fit.pkl')\n"
        "    if not file.exists(): file.write_bytes(pickle.dumps(Fit()))\n"
        "    return pickle.loads(file.read_bytes()).value"
    )
    write(tmp_path, {"mine.py": text})
    assert estimates_of(f"{tmp_path}/mine.py:f") == [5]
    later = [sys.executable, "-c", "import mine; print(mine.f(0, 0))"]
    assert subprocess.check_output(later, cwd=tmp_path, text=True) == "5\n"
