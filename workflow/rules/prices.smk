"""From a source of prices to returns, windows and groups."""

DATASET = config["datasets"][config["dataset"]]
MARKET = f"{OUT}/market"


rule fetch_panel:
    """Take the default price panel out of its pinned package, and check its SHA-256."""
    output:
        panel=ROOT / "resources/stockdata.npz",
    log:
        ROOT / "resources/stockdata.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        part(config["datasets"]["sp500"], "package", "member", "sha256"),
    script:
        "../scripts/risk/fetch_panel.py"


rule prices:
    """Daily closes, a column an asset, and a note of where they came from."""
    input:
        panel=rules.fetch_panel.output.panel,
        code=code_of("risk/panel_prices.py"),
    output:
        prices=f"{MARKET}/prices.parquet",
        source=f"{MARKET}/source.json",
    log:
        f"{OUT}/logs/prices.log",
    conda:
        ENVIRONMENT
    params:
        panel=part(DATASET, "calendar", "first_day", "last_day", "largest_move"),
    script:
        "../scripts/risk/panel_prices.py"


rule returns:
    """Daily log returns, and the windows of the study."""
    input:
        prices=f"{MARKET}/prices.parquet",
        code=code_of("risk/returns.py"),
    output:
        returns=f"{MARKET}/returns.parquet",
        windows=f"{MARKET}/windows.json",
    log:
        f"{OUT}/logs/returns.log",
    conda:
        ENVIRONMENT
    params:
        windows=DATASET["windows"],
    script:
        "../scripts/risk/returns.py"


rule groups:
    """The assets of the estimation window, and the group of each."""
    input:
        returns=rules.returns.output.returns,
        windows=rules.returns.output.windows,
        source=f"{MARKET}/source.json",
        code=code_of("risk/groups.py"),
    output:
        groups=f"{MARKET}/groups.json",
    log:
        f"{OUT}/logs/groups.log",
    conda:
        ENVIRONMENT
    params:
        least_days=config["risk"]["least_days"],
    script:
        "../scripts/risk/groups.py"
