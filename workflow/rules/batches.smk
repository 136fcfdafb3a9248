# A Monte Carlo rule that is no experiment is repeated in batches, as many as the replication factor,
# each with a seed of its own. pooling.smk pools the batches' tables.

REPLICATIONS_IN_A_BATCH, BATCHED_TABLES = {}, {}


def batched(path):
    """The path of an output or a log of a job that runs some of the batches."""
    if config["replication_factor"] == 1:
        return path
    folder, _, name = path.rpartition("/")
    return f"{folder}/batches/{Path(name).stem}/{{start}}-{{stop}}{Path(name).suffix}"


def batched_table(rule, path):
    BATCHED_TABLES[path] = rule
    return batched(path)


def in_batches(rule, count, megabytes=500):
    """The resources of such a rule."""
    REPLICATIONS_IN_A_BATCH[rule] = count
    return COSTS.resources(rule, lambda wildcards: count * span_of(wildcards), megabytes)
