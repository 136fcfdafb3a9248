# Snakemake reads this on every run that names no other workflow profile.
rerun-incomplete: true # finish what a killed run had begun
scheduler: greedy # solving for an optimal order takes longer than most of these jobs
