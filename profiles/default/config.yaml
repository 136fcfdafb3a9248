# Snakemake reads this on every run. It looks for it only here, beside the Snakefile.
rerun-incomplete: true # finish what a killed run had begun
scheduler: greedy # solving for an optimal order takes longer than most of these jobs
