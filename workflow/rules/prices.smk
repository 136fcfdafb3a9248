# From a source of prices to returns, windows and groups.

DATASET = config["datasets"][config["dataset"]]
MARKET = f"{OUT}/market"
PRICE_FILES = {"prices": f"{MARKET}/prices.parquet", "source": f"{MARKET}/source.json"}
WINDOWS = {} if PRICES else DATASET["windows"]
WINDOWS = WINDOWS | {name: span for name, span in config["windows"].items() if span}


rule fetch_panel:
    """Take the default price panel out of its pinned package, and check its SHA-256."""
    output:
        panel=fetched("stockdata.npz"),
    log:
        WORK / "resources/stockdata.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        pin=part(config["datasets"]["sp500"], "package", "member", "sha256"),
    script:
        "../scripts/risk/fetch_panel.py"


if PRICES:

    rule prices:
        """Read the user's file or folder. Its checksum, not its date, says when it has changed."""
        output:
            **PRICE_FILES,
        log:
            f"{OUT}/logs/prices.log",
        conda:
            ENVIRONMENT
        resources:
            mem_mb=growing(1500),
            runtime=growing(4),
        params:
            path=lambda wildcards: PRICES,  # a plain string would have its braces read as wildcards
            sha256=CHECKSUMS["prices"],
            reading=part(config, "date_format", "decimal"),
        script:
            "../scripts/risk/user_prices.py"

elif ON_PAPERS_STOCKS:

    rule prices:
        """Open a snapshot of the paper's stocks, downloading it first if there is none."""
        input:
            stocks=ROOT / DATASET["stocks"],
        output:
            **PRICE_FILES,
        log:
            f"{OUT}/logs/prices.log",
        localrule: True
        conda:
            ENVIRONMENT
        params:
            span=part(DATASET, "first_day", "last_day"),
            snapshots=DATASET["snapshots"],
            date=config["snapshot"],
            stored=stored_snapshots(DATASET["snapshots"], config["snapshot"]),
        script:
            "../scripts/risk/snapshots.py"

else:

    rule prices:
        """Give the default panel its dates, and drop the stocks with splits."""
        input:
            panel=rules.fetch_panel.output.panel,
        output:
            **PRICE_FILES,
        log:
            f"{OUT}/logs/prices.log",
        conda:
            ENVIRONMENT
        resources:
            mem_mb=growing(1500),
            runtime=growing(4),
        params:
            panel=part(DATASET, "calendar", "first_day", "last_day", "largest_move"),
            sha256=DATASET["sha256"],
        script:
            "../scripts/risk/panel_prices.py"


rule holdings:
    """Match the given groups and weights to the tickers."""
    input:
        **PRICE_FILES,
    output:
        groups=f"{MARKET}/given_groups.json",
        weights=f"{MARKET}/weights.json",
    log:
        f"{OUT}/logs/holdings.log",
    conda:
        ENVIRONMENT
    params:
        files={"groups": GROUPS, "weights": WEIGHTS},
        sha256=part(CHECKSUMS, "groups", "weights"),
        decimal=config["decimal"],
    script:
        "../scripts/risk/holdings.py"


rule returns:
    """Daily log returns of the assets held, and the windows of the study."""
    input:
        prices=PRICE_FILES["prices"],
        weights=rules.holdings.output.weights,
    output:
        returns=f"{MARKET}/returns.parquet",
        windows=f"{MARKET}/windows.json",
    log:
        f"{OUT}/logs/returns.log",
    conda:
        ENVIRONMENT
    params:
        windows=WINDOWS,
        as_of=config["as_of"],
    script:
        "../scripts/risk/returns.py"


rule audit:
    """Gaps, stale prices, ties and jumps."""
    input:
        prices=PRICE_FILES["prices"],
        returns=rules.returns.output.returns,
    output:
        assets=table("audit_assets"),
        jumps=table("audit_jumps"),
        facts=f"{MARKET}/audit.json",
    log:
        f"{OUT}/logs/audit.log",
    conda:
        ENVIRONMENT
    params:
        limits=config["audit"],
    script:
        "../scripts/risk/audit.py"


rule groups:
    """The assets of the estimation window, with the groups given and the groups found."""
    input:
        returns=rules.returns.output.returns,
        windows=rules.returns.output.windows,
        given=rules.holdings.output.groups,
    output:
        groups=f"{MARKET}/groups.json",
        table=table("groups"),
    log:
        f"{OUT}/logs/groups.log",
    conda:
        ENVIRONMENT
    params:
        least_days=config["risk"]["least_days"],
    script:
        "../scripts/risk/groups.py"
