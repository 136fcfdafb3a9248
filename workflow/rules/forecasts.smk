# Beyond the paper's tables: the next day's VaR, backtests, and the structure of real prices.

HOLDINGS = {"given": rules.holdings.output.groups, "weights": rules.holdings.output.weights}
RISK = config["risk"] | {"seed": config["seed"]}
# The headline is backtested even if the paper's tables leave it out.
RISK["estimators"] = list(dict.fromkeys([*RISK["estimators"], RISK["headline"]]))
FORECASTING = part(RISK, "estimators", "forecast_alphas", "least_days", "seed")


rule next_day:
    """VaR and expected shortfall for the day after the last price."""
    input:
        **HOLDINGS,
        returns=rules.returns.output.returns,
    output:
        headline=table("next_day_var"),
        methods=table("next_day_var_by_method"),
        facts=f"{MARKET}/next_day.json",
    log:
        f"{OUT}/logs/next_day.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=growing(1500),
        runtime=growing(4),
    params:
        settings=FORECASTING | part(RISK, "headline"),
        portfolio_value=config["portfolio_value"],
    script:
        "../scripts/risk/next_day.py"


rule forecasts:
    """Each method's VaR for each day of the backtest: fitted once, and each quarter."""
    input:
        **HOLDINGS,
        **MARKET_DATA,
    output:
        forecasts=f"{MARKET}/forecasts.parquet",
    log:
        f"{OUT}/logs/forecasts.log",
    priority: 1  # the longest job of a user's report
    conda:
        ENVIRONMENT
    resources:
        mem_mb=growing(1500),
        runtime=growing(4),
    params:
        settings=FORECASTING,
        portfolio_value=config["portfolio_value"],
    script:
        "../scripts/risk/forecasts.py"


rule backtests:
    """Kupiec, Christoffersen, the Basel traffic light and the quantile loss."""
    input:
        forecasts=rules.forecasts.output.forecasts,
    output:
        table=table("backtests"),
    log:
        f"{OUT}/logs/backtests.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/risk/backtests.py"


rule figure_backtest:
    """Profit and loss against the headline VaR."""
    input:
        forecasts=rules.forecasts.output.forecasts,
    output:
        figure("backtest"),
    log:
        f"{OUT}/logs/figures/backtest.log",
    conda:
        ENVIRONMENT
    params:
        headline=RISK["headline"],
    script:
        "../scripts/figures/backtest.py"


rule market_structure:
    """Test whether the blocks of the real tau matrix are constant."""
    input:
        **MARKET_DATA,
    output:
        facts=f"{MARKET}/structure.json",
    log:
        f"{OUT}/logs/market_structure.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=growing(1500),
        runtime=growing(4),
    params:
        settings=part(RISK, "hac_lags", "seed"),
    script:
        "../scripts/risk/structure.py"


rule figure_tau_given_volatility:
    """The intergroup tau, given the previous month's volatility."""
    input:
        **MARKET_DATA,
    output:
        figure("tau_given_volatility"),
    log:
        f"{OUT}/logs/figures/tau_given_volatility.log",
    conda:
        ENVIRONMENT
    params:
        settings=part(RISK, "volatility_days", "hac_lags"),
    script:
        "../scripts/figures/tau_given_volatility.py"


RISK_RESULTS = [
    PRICE_FILES["source"],
    rules.returns.output.windows,
    *rules.audit.output,
    *rules.groups.output,
    *rules.value_at_risk.output,
    *rules.paper_tables.output,
    *rules.heat_maps.output,
    *rules.next_day.output,
    *rules.backtests.output,
    *rules.figure_backtest.output,
    *rules.market_structure.output,
    *rules.figure_tau_given_volatility.output,
]
