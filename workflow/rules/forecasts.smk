# Beyond the paper's tables: the next day's VaR, backtests, and the structure of real prices.

RISK = config["risk"] | {"seed": config["seed"]}
# The paper's own estimator is backtested even if its tables leave it out.
RISK["estimators"] = list(dict.fromkeys([*RISK["estimators"], "block"]))
ASSESSMENT = {
    name: market_table(name)
    for name in (
        "next_day_var",
        "next_day_var_by_method",
        "horizon_var",
        "contributions",
        "group_contributions",
        "stress",
        "backtest_summary",
        "backtest_days",
        "worst_periods",
        "replays",
        "after_trades",
        "change",
        "alerts",
    )
}


rule next_day:
    """Walk each method forward. The last step is the VaR for the day after the last price."""
    input:
        prices=PRICE_FILES["prices"],
        groups=rules.groups.output.groups,
        weights=rules.returns.output.weights,
        windows=rules.returns.output.windows,
    output:
        **ASSESSMENT,
        facts=f"{MARKET}/next_day.json",
        walk=f"{MARKET}/walk.parquet",
    log:
        f"{AT}/logs/next_day.log",
    priority: 1  # the longest job of a user's report
    conda:
        ENVIRONMENT
    resources:
        mem_mb=growing(1500),
        runtime=growing(4),
    params:
        settings=part(RISK, "headline", "forecast_alphas", "horizon_days", "least_days", "seed"),
        estimators=RISK["estimators"],
        dismiss=RISK["dismiss"],
        book=of_market("portfolio_value", "weights_as", "as_of"),
        is_users_own=lambda wildcards: MARKETS[wildcards.market].source == "prices",
    script:
        "../scripts/supplement/next_day.py"


rule forecasts:
    """Each method's VaR for each day of the backtest: from one fit too, as in the paper."""
    input:
        **MARKET_DATA,
        weights=rules.returns.output.weights,
        walk=rules.next_day.output.walk,
    output:
        forecasts=f"{MARKET}/forecasts.parquet",
    log:
        f"{AT}/logs/forecasts.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=growing(1500),
        runtime=growing(4),
    params:
        settings=part(RISK, "estimators", "forecast_alphas", "seed"),
        book=of_market("portfolio_value", "weights_as"),
    script:
        "../scripts/supplement/forecasts.py"


rule backtests:
    """Kupiec, Christoffersen, the Basel traffic light and the quantile loss."""
    input:
        forecasts=rules.forecasts.output.forecasts,
    output:
        table=market_table("backtests"),
    log:
        f"{AT}/logs/backtests.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/supplement/backtests.py"


rule figure_backtest:
    """Profit and loss against the headline VaR."""
    input:
        days=ASSESSMENT["backtest_days"],
    output:
        figure("backtest", AT),
    log:
        f"{AT}/logs/figures/backtest.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/supplement/backtest.py"


rule market_structure:
    """Test whether the blocks of the real tau matrix are constant."""
    input:
        **MARKET_DATA,
    output:
        facts=f"{MARKET}/structure.json",
    log:
        f"{AT}/logs/market_structure.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=growing(1500),
        runtime=growing(4),
    params:
        settings=part(RISK, "hac_lags", "seed"),
    script:
        "../scripts/article/structure.py"


rule figure_tau_given_volatility:
    """The intergroup tau, given the previous month's volatility."""
    input:
        **MARKET_DATA,
    output:
        figure("tau_given_volatility", AT),
    log:
        f"{AT}/logs/figures/tau_given_volatility.log",
    conda:
        ENVIRONMENT
    params:
        settings=part(RISK, "volatility_days", "hac_lags"),
    script:
        "../scripts/article/tau_given_volatility.py"


# What a user's report shows, and what the paper's risk study adds.
REPORT_RESULTS = [
    PRICE_FILES["source"],
    *rules.audit.output,
    *ASSESSMENT.values(),
    rules.next_day.output.facts,
    *rules.figure_backtest.output,
]
BOOKS_TABLES = [
    *rules.groups.output,
    *rules.value_at_risk.output,
    *rules.paper_tables.output,
    *rules.backtests.output,
]
RISK_RESULTS = [
    *REPORT_RESULTS,
    *BOOKS_TABLES,
    rules.returns.output.windows,
    *rules.heat_maps.output,
    *rules.market_structure.output,
    *rules.figure_tau_given_volatility.output,
]
