# On each market: where does averaging pay, and how does the library compare with its rivals?

DRAWS = config["comparisons"]["draws"]
EXTENT = part(config["comparisons"], "most_assets", "most_days")
DRAW_SHARDS = [
    f"{start}-{min(start + DRAWS['shard_size'], DRAWS['count'])}"
    for start in range(0, DRAWS["count"], DRAWS["shard_size"])
]


rule draws:
    """The paper's design on some random draws of stocks and dates, with every rival matrix."""
    input:
        returns=rules.returns.output.returns,
    output:
        draws=f"{MARKET}/draws/{{draws}}.csv",
    log:
        f"{AT}/logs/draws/{{draws}}.log",
    wildcard_constraints:
        draws=r"\d+-\d+",
    priority: 1
    conda:
        ENVIRONMENT
    resources:
        mem_mb=growing(1000),
        runtime=growing(4),
    params:
        design={k: v for k, v in DRAWS.items() if k not in ("count", "shard_size")} | SEED,
    script:
        "../scripts/supplement/draws.py"


rule draw_contrasts:
    """Each matrix against block averaging, with errors that allow for overlapping draws."""
    input:
        draws=expand(rules.draws.output.draws, draws=DRAW_SHARDS, allow_missing=True),
    output:
        table=market_table("draw_contrasts"),
    log:
        f"{AT}/logs/draw_contrasts.log",
    conda:
        ENVIRONMENT
    params:
        fit_days=DRAWS["fit_days"],
    script:
        "../scripts/supplement/draw_contrasts.py"


rule later_taus:
    """Each estimate's error against the taus that followed, by the length of its window."""
    input:
        returns=rules.returns.output.returns,
    output:
        table=market_table("later_taus"),
    log:
        f"{AT}/logs/later_taus.log",
    priority: 1
    conda:
        ENVIRONMENT
    resources:
        mem_mb=growing(1500),
        runtime=growing(4),
    params:
        extent=EXTENT,
        settings=config["comparisons"]["later_taus"] | SEED,
    script:
        "../scripts/supplement/later_taus.py"


rule minimum_variance:
    """The volatility, out of sample, of each matrix's minimum-variance portfolio."""
    input:
        returns=rules.returns.output.returns,
    output:
        table=market_table("minimum_variance"),
    log:
        f"{AT}/logs/minimum_variance.log",
    priority: 1
    conda:
        ENVIRONMENT
    resources:
        mem_mb=growing(1500),
        runtime=growing(4),
    params:
        extent=EXTENT,
        settings=config["comparisons"]["minimum_variance"],
    script:
        "../scripts/supplement/minimum_variance.py"


rule var_rivals:
    """The dynamic VaR, with and without averaging, beside its rivals."""
    input:
        returns=rules.returns.output.returns,
    output:
        table=market_table("var_rivals"),
    log:
        f"{AT}/logs/var_rivals.log",
    priority: 1
    conda:
        ENVIRONMENT
    resources:
        mem_mb=growing(1500),
        runtime=growing(4),
    params:
        extent=EXTENT,
        settings=config["comparisons"]["var_rivals"] | SEED,
    script:
        "../scripts/supplement/var_rivals.py"


RIVALS = [*rules.later_taus.output, *rules.minimum_variance.output, *rules.var_rivals.output]
MARKET_TABLES = [
    *rules.paper_tables.output,
    *rules.value_at_risk.output,
    rules.groups.output.table,
    *rules.draw_contrasts.output,
    *RIVALS,
    *rules.windows.output,
    *rules.window_contrasts.output,
    rules.given_volatility.output.table,
]
MARKET_RESULTS = [
    *for_each_market(
        *MARKET_TABLES,
        PRICE_FILES["source"],
        rules.returns.output.windows,
        rules.groups.output.groups,
        rules.given_volatility.output.facts,
    ),
    *rules.figure_naive_excess.output,
    *rules.figure_placebo.output,
    *map(table, ("window_power", "known_quantile", "sine_spectrum")),
]


rule main_market_tables:
    """The main market's tables stand where the other markets' do, too."""
    input:
        tables=for_main(*MARKET_TABLES),
    output:
        [f"{OUT}/markets/{MARKETS.main.name}/tables/{Path(t).name}" for t in MARKET_TABLES],
    log:
        f"{OUT}/logs/main_market_tables.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/documents/copies.py"
