# The library's risk report on a market: the next day's VaR, its backtests, and an audit of the data.

REPORT_TEXT = files(LIBRARY / "report/typst", "**/[!.]*.*")
REPORT_FILES = [
    "report.pdf",
    "report_provenance.json",
    "figures/backtest.pdf",
    "figures/backtest.png",
    *expand("market/{name}.json", name=["next_day", "audit"]),
    *expand(
        "tables/{name}.csv",
        name=[
            *("next_day_var", "next_day_var_by_method", "horizon_var", "change", "alerts"),
            *("contributions", "group_contributions", "after_trades"),
            *("stress", "worst_periods", "replays"),
            *("backtest_summary", "backtest_days", "backtests", "audit_assets", "audit_jumps"),
        ],
    ),
]


rule risk_report:
    """One job writes the report and all its tables, so that they are always of the same book."""
    input:
        **MARKET_DATA,
        **PRICE_FILES,
        weights=MARKETS.if_given("weights", rules.user_weights.output.weights),
        units=MARKETS.if_given("weights", rules.user_weights.output.units),
        text=[*REPORT_TEXT, *LAYOUT],
    output:
        [f"{OUT}/markets/{{market}}/{name}" for name in REPORT_FILES],
    log:
        f"{OUT}/logs/risk_report/{{market}}.log",
    priority: 1  # the longest job of a user's report
    conda:
        ENVIRONMENT
    resources:
        mem_mb=growing(1500),
        runtime=growing(6),
    params:
        risk=part(config["risk"], "headline", "forecast_alphas", "horizon_days", "least_days"),
        estimators=shipped_only(config["risk"]["estimators"]),
        dismiss=config["risk"]["dismiss"],
        seed=config["seed"],
        audit=config["audit"],
        book=MARKETS.settings("portfolio_value", "weights_as", "as_of"),
        checksums=lambda wildcards: MARKETS[wildcards.market].checksums,
    script:
        "../../scripts/supplement/risk_report.py"


rule main_market_report:
    """The main market's report stands at the top too, where `blocktau risk` puts one."""
    input:
        [f"{OUT}/markets/{MAIN}/{name}" for name in [*REPORT_FILES, "market/source.json"]],
    output:
        [f"{OUT}/{name}" for name in [*REPORT_FILES, "market/source.json"]],
    log:
        f"{OUT}/logs/main_market_report.log",
    conda:
        ENVIRONMENT
    script:
        "../../scripts/documents/copies.py"
