# Each figure is the script of its name, under scripts/figures, and the data that it reads.

FIGURE_DATA = {
    "mse_vs_sample_size": [check("sample_size")],
    "mse_vs_block_size": [check("block_size")],
    "mse_vs_crossed_sizes": [check("crossed_sizes")],
    "mse_vs_intergroup_tau": [check("taus")],
    "mse_vs_intergroup_tau_all": [check("taus")],
    "mse_by_generator": [summary("generators")],
    "mse_nested_gumbel": [check("nested_gumbel")],
    "integrated_variance_vs_sample_size": [summary("conditional_sample_size")],
    "conditional_variance_vs_sample_size": [summary("conditional_sample_size")],
    "conditional_variance_vs_block_size": [summary("conditional_block_size")],
    "mise_vs_bandwidth": [summary("bandwidth"), summary("bandwidth_precise")],
    "time_vs_sample_size": [timing("sample_size")],
    "time_vs_block_size": [timing("block_size")],
    "conditional_time_vs_sample_size": [timing("conditional_sample_size")],
    "conditional_time_vs_block_size": [timing("conditional_block_size")],
    "variance_formulas": [table("printed_formulas")],
    "normal_quantiles": [
        table("quantiles_of_normality"),
        table("quantiles_of_conditional_normality"),
    ],
    "interval_coverage": [table("coverage")],
    "uneven_groups": [check("uneven_groups"), table("uneven_groups")],
    "bent_blocks": [table("bent_blocks")],
    "best_estimator_map": [table("estimator_map")],
}

for name, data in FIGURE_DATA.items():

    rule:
        name:
            f"figure_{name}"
        input:
            data=data,
        output:
            figure(name),
        log:
            f"{OUT}/logs/figures/{name}.log",
        conda:
            ENVIRONMENT
        params:
            script=name,
        script:
            "../scripts/figures/{params.script}.py"


ADDED_EXPERIMENTS = [name for name in config["experiments"] if name not in SHIPPED_EXPERIMENTS]
FIGURES = [
    f"{OUT}/figures/{name}.pdf"
    for name in [*FIGURE_DATA, *(f"experiment_{name}" for name in ADDED_EXPERIMENTS)]
]
