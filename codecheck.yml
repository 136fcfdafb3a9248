---
version: https://codecheck.org.uk/spec/config/1.0/
paper:
  title: Fast estimation of Kendall's Tau and conditional Kendall's Tau matrices under structural assumptions
  authors:
    - name: Rutger van der Spek
    - name: Alexis Derumigny
  reference: https://doi.org/10.1515/demo-2025-0012
# ./run makes all of these, and ./run verify compares the tables with the reference results.
manifest:
  - {file: results/paper.pdf, comment: "The paper's figures and tables, rebuilt"}
  - {file: results/manuscript.pdf, comment: The article on this replication}
  - {file: results/claims.csv, comment: The verdict on each of the paper's claims}
  - {file: results/figures/heat_maps.pdf, comment: Figure 1}
  - {file: results/figures/mse_vs_sample_size.pdf, comment: Figure 2}
  - {file: results/figures/time_vs_sample_size.pdf, comment: Figure 3}
  - {file: results/figures/mse_vs_block_size.pdf, comment: Figure 4}
  - {file: results/figures/mse_vs_intergroup_tau.pdf, comment: Figure 5}
  - {file: results/figures/mse_by_generator.pdf, comment: Figure 6}
  - {file: results/figures/integrated_variance_vs_sample_size.pdf, comment: Figure 7}
  - {file: results/figures/conditional_time_vs_sample_size.pdf, comment: Figure 8}
  - {file: results/figures/mise_vs_bandwidth.pdf, comment: Figure 9}
  - {file: results/figures/conditional_variance_vs_sample_size.pdf, comment: Figure 10}
  - {file: results/figures/conditional_variance_vs_block_size.pdf, comment: Figure 11}
  - {file: results/figures/conditional_time_vs_block_size.pdf, comment: Figure 12}
  - {file: results/figures/mse_vs_crossed_sizes.pdf, comment: Figure 13}
  - {file: results/figures/mse_vs_intergroup_tau_all.pdf, comment: Figure 14}
  - {file: results/tables/quantiles.csv, comment: Table 1}
  - {file: results/tables/value_at_risk.csv, comment: Table 2}
  - {file: results/tables/exceedances_backtest.csv, comment: Table 3}
  - {file: results/tables/exceedances_estimation.csv, comment: Table 4}
