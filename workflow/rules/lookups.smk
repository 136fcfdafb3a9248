# Where each kind of result lives, and which settings belong to a job.


def figure(name, at=OUT):
    """A figure's two files, with a caption for `snakemake --report`."""
    png = report(
        f"{at}/figures/{name}.png",
        caption=str(CAPTIONS / f"{name}.rst"),
        category="Figures",
        labels={"figure": name.replace("_", " ")},
    )
    return [f"{at}/figures/{name}.pdf", png]


def summary(experiment):
    return f"{OUT}/summaries/{experiment}.csv"


def timing(experiment):
    return f"{OUT}/timings/{experiment}.csv"


def shards_of_experiment(wildcards):
    return shard_files(wildcards.experiment)


def shard_files(experiment):
    return [f"{OUT}/shards/{experiment}/{part}.npy" for part in shards(config, experiment, COSTS)]


def design_of_experiment(wildcards):
    return design(config, wildcards.experiment)


def checks_of_added_experiments(wildcards):
    if not ADDED_EXPERIMENTS:
        sys.exit(
            "blocktau: my_experiments runs the experiments that a config adds, and there are none. "
            "Pass yours with --configfile FILE, under names that config.yaml does not use."
        )
    return [check(name) for name in ADDED_EXPERIMENTS]


def span_of(wildcards):
    """The number of replications in a shard, or of batches in a job."""
    return int(wildcards.get("stop", 1)) - int(wildcards.get("start", 0))


@cache
def size_of(experiment):
    """The work, and the megabytes of estimates, of one replication."""
    own = design(config, experiment)
    return effort(own), 8e-6 * values(own)


def megabytes_in(experiment):
    return size_of(experiment)[1] * replications(config, experiment)


def work_of_reading(experiment):
    """In kilobytes. Whatever their number, making the tables costs about as much as 20 MB more."""
    return 1e3 * (megabytes_in(experiment) + 20)


def sized_by_estimates(rule, copies, experiment=None):
    """The resources of a rule that holds `copies` of an experiment's estimates."""

    def work(wildcards):
        return work_of_reading(experiment or wildcards.experiment)

    def megabytes(wildcards):
        return 1000 + copies * megabytes_in(experiment or wildcards.experiment)

    return COSTS.resources(rule, work, megabytes)


def work_of_summary(wildcards):
    return work_of_reading(wildcards.experiment)


def cells_of_experiment(wildcards):
    return len([*cells(design_of_experiment(wildcards))])


cores_of_summary = COSTS.cores("summarise", work_of_summary, cells_of_experiment)


# The other Monte Carlo rules are repeated in batches, as many as the replication factor, each with a
# seed of its own. pooling.smk pools the batches' tables.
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


def check(experiment):
    return f"{OUT}/checks/{experiment}.csv"


def table(name):
    return f"{OUT}/tables/{name}.csv"


def evidence_settings(name, *shared):
    settings = config["evidence"][name] | part(config, *shared)
    if "estimators" in settings:
        settings["estimators"] = shipped_only(settings["estimators"])
    if "replications" in settings:
        settings["replications"] = capped(config, settings["replications"])
    return settings


def calibration_settings(wildcards):
    return {
        "name": wildcards.case,
        "case": config["calibration"][wildcards.family][wildcards.case],
        "family": wildcards.family,
        "seed": config["seed"],
        "replications": capped(config, config["calibration"]["replications"]),
    }


# A market's results lie under AT. The main market's wildcard is empty.
AT = f"{OUT}{{market}}"
MARKET = f"{AT}/market"


wildcard_constraints:
    market=MARKETS.pattern(),


def market_table(name):
    return f"{AT}/tables/{name}.csv"


def of_market(*keys):
    """A param that holds these settings of the job's market."""
    return lambda wildcards: MARKETS[wildcards.market].part(*keys)


def users_file(key):
    """A param that names one of the market's files, with its checksum."""
    return lambda wildcards: {
        "path": MARKETS[wildcards.market].files[key],
        "sha256": MARKETS[wildcards.market].checksums[key],
    }


def if_given(key, path):
    """An input that a job has only if its market names a file under this key."""
    return lambda wildcards: (
        path.format(**wildcards) if MARKETS[wildcards.market].files[key] else []
    )


def fetch_rule(market, file):
    name = "panel" if market is MARKETS.main else market.name.replace("-", "_")
    return f"fetch_{name}" if file == market.panel else f"fetch_{name}_groups"


def panel_script(wildcards):
    """Only a panel of unknown layout needs the general reader, and so reruns when that changes."""
    is_unknown = MARKETS[wildcards.market].settings["layout"] == "prices"
    return "panel_in_any_layout" if is_unknown else "panel_prices"


def for_main(*patterns):
    return expand(list(patterns), market=[""])


def for_each_market(*patterns):
    return expand(list(patterns), market=list(MARKETS))
