"""Each kernel on each instruction set, whatever the cost model would have chosen."""

import platform

import numpy as np
import pytest
from hypothesis import given
from scipy.stats import kendalltau, rankdata

import blocktau as bt
from blocktau.kernels import (
    Panel,
    PlainTaus,
    Settings,
    available_instruction_sets,
    costs,
    rank_columns,
    source,
    threads,
)
from tests.reference import (
    KINDS,
    assert_close,
    brute_intergroup,
    brute_matrix,
    sample,
    small_tables,
)

pytestmark = pytest.mark.filterwarnings("ignore::blocktau.UndefinedTauWarning")


@pytest.fixture
def tiny_tasks(monkeypatch):
    monkeypatch.setattr(threads, "THREADED_SECONDS", 1e-9)
    monkeypatch.setattr(threads, "TASK_SECONDS", 2e-5)
    monkeypatch.setattr(source, "PANEL_WIDTH", 6)


def ranked(X):
    return rank_columns(lambda columns: X.T[columns], *X.shape)


@given(small_tables())
def test_ranks_are_scipys_lowest_ranks(X):
    expected = np.nan_to_num(rankdata(X, "min", axis=0, nan_policy="omit")) - 1
    np.testing.assert_array_equal(ranked(X).values.T, expected)


def test_values_that_differ_only_in_their_last_bits_are_ranked_apart():
    steps = np.random.default_rng(0).integers(0, 3000, (5000, 1))
    for X in (1 + steps * 2.0**-52, -1 - steps * 2.0**-52):
        np.testing.assert_array_equal(ranked(X).values[0], rankdata(X[:, 0], "min") - 1)


@pytest.mark.parametrize("n", [16, 17, 40, 3000, 2**15, 2**15 + 1, 70_000])
def test_ranks_hold_however_the_values_are_spread(n):
    rng = np.random.default_rng(n)
    normal, special = rng.standard_normal(n), [0.0, -0.0, np.inf, -np.inf, np.nan, 5e-324, 1.7e308]
    X = np.column_stack(
        [
            *(normal, normal.round(1), np.sort(normal), 1e9 + normal / 1e6, np.ones(n)),
            rng.standard_cauchy(n),
            rng.integers(0, 2**64, n, np.uint64).view(float),
            2.0 ** -rng.integers(0, 1074, n) * np.sign(normal),
            np.where(rng.random(n) < 0.3, rng.choice(special, n), normal),
            np.where(rng.random(n) < 0.9, 0, normal),
        ]
    )
    ranks = ranked(X)
    expected = np.nan_to_num(rankdata(X, "min", axis=0, nan_policy="omit")) - 1
    np.testing.assert_array_equal(ranks.values.T, expected)
    sizes = [np.bincount(own[own >= 0]) for own in ranks.values]
    assert ranks.tied.tolist() == [np.sum(own * (own - 1) // 2) for own in sizes]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("variant", "ab")
def test_matrix_is_the_double_sum_across_word_and_tile_edges(simd, method, kind, variant):
    lengths = [2, 3, 8, 9, 31, 32, 33, 63, 64, 65, 127, 129, 177, 178, 179, 257]
    for n, p in zip(lengths, [3, 4, 5, 7, 8, 9, 33, 2] * 2, strict=True):
        X = sample(n, p, kind)
        assert_close(bt.kendall_matrix(X, variant=variant), brute_matrix(X, variant))


@given(small_tables())
def test_matrix_is_the_double_sum_on_awkward_values(simd, method, X):
    assert_close(bt.kendall_matrix(X), brute_matrix(X))


@pytest.mark.parametrize("kind", ["clean", "ties and gaps"])
@pytest.mark.parametrize("n", [1024, 1025, 2047, 2048, 2049, 4097, 16_384, 16_385, 2**18 + 1])
def test_long_columns_agree_with_scipy_across_depths_and_buckets(simd, force, n, kind):
    force("counting")
    X = sample(n, 2, kind)
    complete = X[~np.isnan(X).any(axis=1)]
    assert_close(bt.kendall_matrix(X)[0, 1], kendalltau(*complete.T).statistic)


@pytest.mark.parametrize("gaps", [0, 1], ids=["buckets", "the deepest tree"])
def test_a_long_rotation_has_its_known_tau(gaps):
    n, shift = 2**22 + 5, 1_234_567
    X = np.column_stack([np.arange(n), np.roll(np.arange(n), shift)])
    X = np.vstack([X, np.full((gaps, 2), np.nan)])
    assert_close(bt.kendall_matrix(X)[0, 1], 1 - 4 * shift * (n - shift) / (n * (n - 1)))


@pytest.mark.parametrize("n", [*(2**k + 9 for k in range(8, 15)), 512, 4096, 2**15 - 1])
def test_merging_agrees_with_scipy_at_every_size_of_network(simd, force, n):
    force("merging")
    rising = np.arange(n)
    # As many inversions, ties and gaps as there can be.
    extremes = [rising, -rising, rising == 5, np.where(rising < n - 20, np.nan, rising)]
    X = np.column_stack([sample(n, 4, "mixed"), *extremes])
    tau = bt.kendall_matrix(X)
    for a, b in zip(*np.triu_indices(8, 1), strict=True):
        both = X[~np.isnan(X[:, [a, b]]).any(axis=1)]
        assert_close(tau[a, b], kendalltau(both[:, a], both[:, b]).statistic)


@pytest.mark.parametrize("shape", [(3, 40), (40, 3), (17, 33)])
def test_a_rectangle_is_right_whichever_side_takes_the_lanes(simd, method, shape):
    X = sample(70, sum(shape), "mixed")
    panel = Panel(np.arange(shape[0]), np.arange(shape[0], sum(shape)), False)
    taus = next(PlainTaus(ranked(X), Settings(True, 2, simd, 2)).panels([panel]))
    assert_close(taus[0], brute_matrix(X)[: shape[0], shape[0] :])


@pytest.mark.parametrize("kind", ["clean", "ties and gaps"])
def test_gram_product_holds_at_its_longest_columns(simd, kind, force):
    X = sample(16_384, 2, kind)
    X[:, 1] *= -1  # most bits differ, which is the worst case for the counters
    force("gram")
    complete = X[~np.isnan(X).any(axis=1)]
    assert_close(bt.kendall_matrix(X)[0, 1], kendalltau(*complete.T).statistic)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("n_jobs", [1, 2, 5])
def test_any_cut_into_panels_tasks_and_threads_is_right(simd, method, tiny_tasks, kind, n_jobs):
    X = sample(150, 15, kind)
    assert_close(bt.kendall_matrix(X, n_jobs=n_jobs), brute_matrix(X))


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("variant", "ab")
@pytest.mark.parametrize("seconds", [1e-9, 1e9], ids=["group sums", "pairs"])
def test_block_means_are_the_mean_of_their_pairs(
    simd, kind, variant, seconds, planned, monkeypatch
):
    monkeypatch.setattr(costs, "group_sums", lambda *_: seconds)
    groups = list("abcabcaaabd")
    for n in (2, 3, 5, 31, 32, 33, 65, 130):
        X = sample(n, len(groups), kind)
        expected = brute_intergroup(brute_matrix(X, variant), groups, "block")
        assert_close(bt.intergroup_tau(X, groups, variant=variant).tau, expected)


def test_a_group_may_hold_more_columns_than_a_16_bit_sum(simd):
    X = np.tile(np.arange(3.0)[:, None], 70_001)
    X[:, 0] = 1, 0, 2
    taus = PlainTaus(ranked(X), Settings(True, 2, simd, 1))
    groups = np.minimum(np.arange(70_001), 1)
    total, count = taus.block_sums(np.arange(70_001), groups, np.array([[0, 1]]))
    assert_close(total / count, [[1 / 3]])


@pytest.mark.parametrize("kind", KINDS)
def test_bits_depend_on_neither_threads_nor_instruction_set(simd, tiny_tasks, kind, monkeypatch):
    X, groups = sample(140, 150, kind), np.arange(150) % 3
    result = bt.kendall_matrix(X, groups, n_jobs=3)
    monkeypatch.setenv("BLOCKTAU_SIMD", "portable")
    np.testing.assert_array_equal(result, bt.kendall_matrix(X, groups, n_jobs=1))


def test_an_unknown_instruction_set_is_refused(monkeypatch):
    monkeypatch.setenv("BLOCKTAU_SIMD", "mmx")
    with pytest.raises(ValueError, match=r"BLOCKTAU_SIMD is 'mmx'.*portable"):
        bt.kendall_matrix(sample(5, 2))


def test_an_instruction_set_of_another_architecture_is_not_offered(monkeypatch):
    other = "avx2" if "neon" in available_instruction_sets() else "neon"
    assert (other == "neon") == (platform.machine() == "x86_64")
    monkeypatch.setenv("BLOCKTAU_SIMD", other)
    with pytest.raises(ValueError, match="this CPU cannot run it"):
        bt.kendall_matrix(sample(5, 2))


def test_default_threads_keep_to_the_allocation(monkeypatch):
    monkeypatch.setenv("OMP_NUM_THREADS", "1")
    assert threads.thread_count(None) == threads.thread_count(-1) == 1
    assert threads.thread_count(3) == 3
