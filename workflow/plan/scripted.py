"""The experiments whose design a script builds, from settings in other sections of the config.

Their names hold a hyphen, which no name under `experiments` can.
"""

from typing import Any, NamedTuple

from plan.own_code import shipped_only

Config = dict[str, Any]


class Scripted(NamedTuple):
    """`script` is a module of `scripts`, whose function `experiment` takes the settings."""

    script: str
    settings: Config
    replications: int
    shard_size: int | None = None


def counted(script: str, section: Config, shard_size: int | None = None) -> Scripted:
    """For a section of the config that holds the settings and the number of replications."""
    settings = {key: value for key, value in section.items() if key != "replications"}
    return Scripted(script, settings, section["replications"], shard_size)


def scripted_experiments(config: Config) -> dict[str, Scripted]:
    evidence, calibration = config["evidence"], config["calibration"]
    windows, schemes = config["comparisons"]["windows"], shipped_only(config["estimators"])
    of_theory = {"replications": config["theory"]["replications"]}
    of_normality = {"replications": config["experiments"]["normality"]["replications"]}
    of_quantile = config["comparisons"]["known_quantile"]
    of_windows = {key: windows[key] for key in ("assets", "ratios", "n_groups")}
    of_windows["replications"] = windows["simulated_markets"]
    of_study = [
        counted("theory.shuffling", of_theory),
        counted("theory.uneven_limits", of_theory),
        counted("theory.conditional_factors", of_theory),
        counted("theory.drawn_pairs", of_normality),
        counted("article.known_quantile", of_quantile),
        counted("article.sine_spectrum", of_quantile),
        counted("article.window_power", of_windows, 25),
        counted("supplement.coverage", evidence["coverage"] | {"estimators": schemes}),
        counted("supplement.structure_test", evidence["structure_test"]),
        counted("supplement.find_groups", evidence["find_groups"]),
        counted("supplement.bent_blocks", evidence["bent_blocks"]),
    ]
    return {f"study-{one.script.partition('.')[2]}": one for one in of_study} | {
        f"calibration-{family}-{name}": Scripted(
            "calibration.measure", {"family": family, "case": case}, calibration["replications"]
        )
        for family in ("cases", "backtests")
        for name, case in calibration[family].items()
    }
