# The paper's section 5: tau matrices, Value at Risk, and its four tables.

MARKET_DATA = {
    "returns": rules.returns.output.returns,
    "windows": rules.returns.output.windows,
    "groups": rules.groups.output.groups,
}


rule tau_matrices:
    """Each estimator's tau matrix on the estimation window."""
    input:
        **MARKET_DATA,
    output:
        taus=f"{MARKET}/tau_matrices.npz",
    log:
        f"{AT}/logs/tau_matrices.log",
    conda:
        ENVIRONMENT
    params:
        estimators=config["risk"]["estimators"],
        seed=config["seed"],
    script:
        "../scripts/risk/tau_matrices.py"


rule value_at_risk:
    """Correlation, generator, quantile, VaR and exceedances, unrepaired and repaired."""
    input:
        **MARKET_DATA,
        taus=rules.tau_matrices.output.taus,
        weights=rules.returns.output.weights,
    output:
        estimates=f"{AT}/tables/var_estimates.csv",
        matrices=f"{AT}/tables/var_matrices.csv",
        empirical=f"{AT}/tables/var_empirical.csv",
    log:
        f"{AT}/logs/value_at_risk.log",
    conda:
        ENVIRONMENT
    params:
        **part(config["risk"], "alphas", "bandwidths"),
        book=of_market("portfolio_value", "weights_as"),
    script:
        "../scripts/risk/value_at_risk.py"


rule paper_tables:
    """The paper's four tables, from the unrepaired matrices."""
    input:
        estimates=rules.value_at_risk.output.estimates,
    output:
        quantile=f"{AT}/tables/quantiles.csv",
        var=f"{AT}/tables/value_at_risk.csv",
        exceedances_backtest=f"{AT}/tables/exceedances_backtest.csv",
        exceedances_estimation=f"{AT}/tables/exceedances_estimation.csv",
    log:
        f"{AT}/logs/paper_tables.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/risk/paper_tables.py"


rule heat_maps:
    """The sample tau matrix, before and after sorting by group."""
    input:
        **MARKET_DATA,
    output:
        figure("heat_maps", AT),
    log:
        f"{AT}/logs/figures/heat_maps.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/risk/heat_maps.py"
