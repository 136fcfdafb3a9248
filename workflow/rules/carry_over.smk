# Does the paper's result on real data carry over to other markets, and what causes it?

SEED = part(config, "seed")
MARKET_FOLDERS = {m.name: f"{m.place}/".lstrip("/") for m in MARKETS.values()}
WINDOWS = part(config["comparisons"]["windows"], "assets", "ratios", "n_groups") | SEED


rule windows:
    """The paper's design on each disjoint window of a market."""
    input:
        returns=rules.returns.output.returns,
        groups=rules.groups.output.groups,
    output:
        table=market_table("windows"),
    log:
        f"{AT}/logs/windows.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=growing(1000),
        runtime=growing(4),
    params:
        design=WINDOWS,
    script:
        "../scripts/article/windows.py"


rule window_contrasts:
    """Each comparison's median over the windows, with its interval."""
    input:
        windows=rules.windows.output.table,
    output:
        table=market_table("window_contrasts"),
    log:
        f"{AT}/logs/window_contrasts.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/article/window_contrasts.py"


rule window_power:
    """The power and the size of that design, on simulated markets."""
    output:
        table=batched_table("window_power", table("window_power")),
    log:
        batched(f"{OUT}/logs/window_power.log"),
    conda:
        ENVIRONMENT
    resources:
        **in_batches("window_power", config["comparisons"]["windows"]["simulated_markets"], 1000),
    params:
        design=WINDOWS,
        runs=config["comparisons"]["windows"]["simulated_markets"],
    script:
        "../scripts/article/window_power.py"


rule known_quantile:
    """The paper's design where the true quantile is known, and the spectrum that explains it."""
    output:
        quantiles=batched_table("known_quantile", table("known_quantile")),
        spectrum=batched_table("known_quantile", table("sine_spectrum")),
    log:
        batched(f"{OUT}/logs/known_quantile.log"),
    conda:
        ENVIRONMENT
    resources:
        **in_batches(
            "known_quantile", config["comparisons"]["known_quantile"]["replications"], 1000
        ),
    params:
        settings=config["comparisons"]["known_quantile"] | SEED,
    script:
        "../scripts/article/known_quantile.py"


rule given_volatility:
    """Whether tau depends on past volatility, and which estimator predicts it best."""
    input:
        returns=rules.returns.output.returns,
        groups=rules.groups.output.groups,
    output:
        table=market_table("given_volatility"),
        facts=f"{MARKET}/given_volatility.json",
    log:
        f"{AT}/logs/given_volatility.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=growing(1000),
        runtime=growing(4),
    params:
        settings=config["comparisons"]["given_volatility"],
        volatility_days=config["risk"]["volatility_days"],
        seed=config["seed"],
    script:
        "../scripts/article/given_volatility.py"


rule figure_naive_excess:
    """Does the paper's result carry over?"""
    input:
        contrasts=for_each_market(*rules.window_contrasts.output),
    output:
        figure("naive_excess"),
    log:
        f"{OUT}/logs/figures/naive_excess.log",
    conda:
        ENVIRONMENT
    params:
        markets=list(MARKET_FOLDERS),
    script:
        "../scripts/article/naive_excess.py"


rule figure_placebo:
    """Is it the groups that cause it?"""
    input:
        contrasts=for_each_market(*rules.window_contrasts.output),
    output:
        figure("placebo"),
    log:
        f"{OUT}/logs/figures/placebo.log",
    conda:
        ENVIRONMENT
    params:
        markets=list(MARKET_FOLDERS),
    script:
        "../scripts/article/placebo.py"
