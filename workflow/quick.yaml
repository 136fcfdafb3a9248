# The same DAG with few replications, for CI and a first look.
outdir: results/quick
