"""What `blocktau reproduce` adds to Snakemake: a short console, and recovery from a dead run."""
