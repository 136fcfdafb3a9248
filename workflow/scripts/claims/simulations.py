"""Claims about the unconditional simulations: the paper's section 4.1."""

import numpy as np

from scripts.claims.results import AVERAGED, Results, slopes
from scripts.claims.verdicts import SLOPE, Finding, all_of, between, claim, exactly, is_close, span

TAUS = ["tau11", "tau22", "tau12"]


def beats(
    results: Results,
    experiment: str,
    better: list[str],
    worse: list[str],
    measure: str = "mse",
    **wanted: str,
) -> Finding:
    """Paired on the same samples, in every cell."""
    rows = results.rows(f"contrasts/{experiment}", estimator=better, versus=worse, **wanted)
    ratio, se = rows[f"log_{measure}_ratio"], rows[f"log_{measure}_ratio_se"]
    names = ["averagings" if side == AVERAGED else " and ".join(side) for side in (better, worse)]
    what = "MSE" if measure == "mse" else measure
    evidence = (
        f"{what} of {names[0]} over {names[1]}: {span(np.exp(ratio))} in {len(rows)} comparisons."
    )
    return Finding(between(ratio, se, high=0), evidence[0].upper() + evidence[1:])


def both(*findings: Finding) -> Finding:
    return Finding(all_of(*(f.verdict for f in findings)), " ".join(f.evidence for f in findings))


@claim("The MSE falls as 1/n", "Figure 2 (fig:MSE_n)")
def mse_inverse_to_n(results: Results) -> Finding:
    """Each estimator's log-log slope is within 0.25 of -1."""
    found, se = slopes(results.rows("checks/sample_size"), "n", "mse")
    return Finding(between(found, se, -1 - SLOPE, -1 + SLOPE), f"The slopes are {span(found)}.")


@claim("The 1/n law is already accurate for small samples", "Figure 2 (fig:MSE_n)")
def accurate_for_small_n(results: Results) -> Finding:
    """At every n of the grid, the exact variance is close to the asymptotic one."""
    rows = results.rows("checks/sample_size")
    ratio = rows["exact"] / rows["asymptotic"]
    close = is_close(ratio).groupby(rows["n"]).all()
    return Finding(
        results.if_simulation_agrees("sample_size", exactly(close)),
        f"At n = {rows['n'].min()} the variance is "
        f"{span(ratio[rows['n'] == rows['n'].min()])} times "
        f"its 1/n law. All are close to it at {close.sum()} of {len(close)} sample sizes, from "
        f"n = {close.idxmax()}.",
    )


@claim("Averaging lowers the MSE at every n", "Figure 2 (fig:MSE_n)")
def averaging_helps_at_every_n(results: Results) -> Finding:
    """Each averaging has a smaller simulated MSE than naive, in every cell."""
    return beats(results, "sample_size", AVERAGED, ["naive"])


@claim("Block is best at every n, and diag is close behind", "Figure 2 (fig:MSE_n)")
def diag_follows_block(results: Results) -> Finding:
    """At every n the exact variances put block first and diag second, and the two are close."""
    exact = results.grid("checks/sample_size", "exact", "n")
    ratio = exact["diag"] / exact["block"]
    holds = (
        (ratio > 1)
        & is_close(ratio)
        & (exact["diag"] < exact[["naive", "row", "random"]].min(axis=1))
    )
    verdict = results.if_simulation_agrees("sample_size", exactly(holds))
    return Finding(verdict, f"Diag over block: {span(ratio, '.3f')}.")


@claim(
    "The gain grows with the block size, then levels off", "Figure 4 (fig:MSE_vs_dim_unconditional)"
)
def gain_levels_off(results: Results) -> Finding:
    """Each exact variance falls with the size, and ends close to its large-block limit."""
    exact, limit = (
        results.grid("checks/block_size", v, "block_size")[AVERAGED]
        for v in ("exact", "large_block")
    )
    ratio = exact.iloc[-1] / limit.iloc[-1]
    holds = (exact.diff().iloc[1:] < 0).to_numpy().all() and is_close(ratio).all()
    return Finding(
        results.if_simulation_agrees("block_size", exactly(holds)),
        f"At size {exact.index[-1]} the variances are {span(ratio, '.3f')} times their limits.",
    )


@claim(
    "For large blocks, random does much worse than block, as row does",
    "Figure 4 (fig:MSE_vs_dim_unconditional)",
)
def random_goes_with_row(results: Results) -> Finding:
    """At the largest size, neither one's exact variance is close to the block estimator's."""
    exact = results.grid("checks/block_size", "exact", "block_size")
    ratio = exact.iloc[-1] / exact["block"].iloc[-1]
    return Finding(
        results.if_simulation_agrees("block_size", exactly(~is_close(ratio[["row", "random"]]))),
        f"At size {exact.index[-1]}, row has {ratio['row']:.2f} times the variance of block, but "
        f"random only {ratio['random']:.2f}, as the paper's own theory says.",
    )


@claim(
    "Diag stays within 1.5 times of block, and nears it as blocks grow",
    "Figure 4 (fig:MSE_vs_dim_unconditional)",
)
def diag_within_half(results: Results) -> Finding:
    """The exact ratio is always under 1.5, and peaks in the smaller half of the sizes."""
    exact = results.grid("checks/block_size", "exact", "block_size")
    ratio = exact["diag"] / exact["block"]
    holds = ratio.max() < 1.5 and ratio.argmax() < len(ratio) / 2
    return Finding(
        results.if_simulation_agrees("block_size", exactly(holds)),
        f"The ratio peaks at {ratio.max():.2f} at size {ratio.idxmax()}, and ends at "
        f"{ratio.iloc[-1]:.3f}.",
    )


@claim("Averaging also helps with unequal groups, at each n", "Figure 13 (MSEnb1b2)")
def unequal_groups(results: Results) -> Finding:
    """Each averaging has a smaller simulated MSE than naive, in every cell."""
    return beats(results, "crossed_sizes", AVERAGED, ["naive"])


@claim(
    "The estimators keep one order for all taus", "Figures 5 and 14 (fig:MSE_tau_reduced, MSEtau)"
)
def one_order(results: Results) -> Finding:
    """The exact variances have the same order in every valid cell."""
    exact = results.grid("checks/taus", "exact", TAUS)[["naive", *AVERAGED]]
    orders = exact.apply(lambda row: ", ".join(row.sort_values().index), axis=1).value_counts()
    listed = "; ".join(f"{order} in {count}" for order, count in orders.items())
    verdict = results.if_simulation_agrees("taus", exactly(len(orders) == 1))
    return Finding(verdict, f"Best first, over {len(exact)} settings: {listed}.")


@claim(
    "With taus of 0.9 within, all estimators perform alike",
    "Figures 5 and 14 (fig:MSE_tau_reduced, MSEtau)",
)
def alike_at_high_taus(results: Results) -> Finding:
    """In the median over the tau between, the largest exact variance is close to the smallest."""
    exact = results.grid("checks/taus", "exact", TAUS, tau11=0.9, tau22=0.9)
    ratio = exact.max(axis=1) / exact.min(axis=1)
    return Finding(
        results.if_simulation_agrees("taus", exactly(is_close(ratio.median()))),
        f"Largest over smallest variance: {ratio.median():.2f} in the median, and "
        f"{span(ratio)} in all.",
    )


@claim("The five generators define distributions", "Section 4.1.4 (fig:Var_gen)")
def generators_exist(results: Results) -> Finding:
    """Each, as printed, integrates to a finite mass in the experiment's dimension."""
    design = results.facts("designs/generators")
    printed = [case for case in design["cases"] if "radius" not in case]
    refused = [entry["cell"]["generator"] for entry in design["left_out"]]
    named = f": {' and '.join(refused)}. They fall too slowly" if refused else ""
    evidence = f"{len(refused)} of {len(printed)} have no finite mass in this dimension{named}."
    return Finding(exactly(not refused), evidence)


@claim("Under each generator block is best and naive worst", "Figure 6 (fig:Var_gen)")
def order_under_generators(results: Results) -> Finding:
    """In simulated MSE, block beats the cheap averagings, and each averaging beats naive."""
    return both(
        beats(results, "generators", ["block"], ["row", "diag", "random"]),
        beats(results, "generators", AVERAGED, ["naive"]),
    )
