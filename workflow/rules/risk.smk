# The paper's section 5, on each market: tau matrices, Value at Risk, and its four tables.


rule tau_matrices:
    """Each estimator's tau matrix on the estimation window."""
    input:
        **MARKET_DATA,
    output:
        taus=f"{OUT}/markets/{{market}}/market/tau_matrices.npz",
    log:
        f"{OUT}/logs/tau_matrices/{{market}}.log",
    conda:
        ENVIRONMENT
    params:
        estimators=lambda wildcards: config["risk"]["estimators"],  # a path may hold braces
        inputs=lambda wildcards: config["risk"]["inputs"],
        seed=config["seed"],
    script:
        "../scripts/risk/tau_matrices.py"


rule value_at_risk:
    """Correlation, generator, quantile, VaR and exceedances, unrepaired and repaired."""
    input:
        **MARKET_DATA,
        taus=rules.tau_matrices.output.taus,
        amounts=MARKETS.if_given("weights", rules.user_weights.output.amounts),
        checked=MARKETS.if_given("prices", rules.check_book.output.alerts),
    output:
        estimates=f"{OUT}/markets/{{market}}/tables/var_estimates.csv",
        matrices=f"{OUT}/markets/{{market}}/tables/var_matrices.csv",
        empirical=f"{OUT}/markets/{{market}}/tables/var_empirical.csv",
    log:
        f"{OUT}/logs/value_at_risk/{{market}}.log",
    conda:
        ENVIRONMENT
    params:
        **part(config["risk"], "alphas", "bandwidths"),
        book=MARKETS.settings("portfolio_value"),
    script:
        "../scripts/risk/value_at_risk.py"


rule paper_tables:
    """The paper's four tables, from the unrepaired matrices."""
    input:
        estimates=rules.value_at_risk.output.estimates,
    output:
        quantile=f"{OUT}/markets/{{market}}/tables/quantiles.csv",
        var=f"{OUT}/markets/{{market}}/tables/value_at_risk.csv",
        exceedances_backtest=f"{OUT}/markets/{{market}}/tables/exceedances_backtest.csv",
        exceedances_estimation=f"{OUT}/markets/{{market}}/tables/exceedances_estimation.csv",
    log:
        f"{OUT}/logs/paper_tables/{{market}}.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/risk/paper_tables.py"


rule beside_the_paper:
    """The paper's four tables, value by value, with ours."""
    input:
        paper=PRINTED_TABLES,
        estimates=rules.value_at_risk.output.estimates,
    output:
        table=f"{OUT}/markets/{{market}}/tables/beside_the_paper.csv",
    log:
        f"{OUT}/logs/beside_the_paper/{{market}}.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/risk/beside_the_paper.py"
