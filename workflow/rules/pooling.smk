# With a replication factor above 1, pools the batches of each Monte Carlo table.


def batch_files(rule, pattern):
    def of_table(wildcards):
        own = dict(wildcards.items())
        size = COSTS.growth(rule, own, REPLICATIONS_IN_A_BATCH[rule])
        parts = spans(config["replication_factor"], size)
        return [pattern.replace("{start}-{stop}", part).format(**own) for part in parts]

    return of_table


for pooled, name in BATCHED_TABLES.items() if config["replication_factor"] > 1 else ():

    rule:
        """Pool the batches of one table."""
        name:
            f"pool_{Path(pooled).stem.strip('{}')}"
        input:
            batches=batch_files(name, batched(pooled)),
        output:
            table=pooled,
        log:
            f"{OUT}/logs/pool{pooled.removeprefix(OUT).removesuffix('.csv')}.log",
        conda:
            ENVIRONMENT
        params:
            is_calibration=name == "calibration_case",
        script:
            "../scripts/pool.py"
