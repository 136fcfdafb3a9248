"""The study. A script is typed functions, and a last few lines that alone touch Snakemake."""
