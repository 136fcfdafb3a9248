# ./run --profile workflow/profiles/slurm. See docs/how-to/cluster.md.
executor: slurm
jobs: 100
cores: 2 # the most that one submitted job takes: more than a node has would wait for ever
retries: 2 # each with twice the memory and time
latency-wait: 30

# For every rule that does not ask for more itself.
default-resources:
  - mem_mb=500 * 2 ** (attempt - 1)
  - runtime=2 * 2 ** (attempt - 1)
  # Yours to set:
  # - slurm_account=my_account
  # - slurm_partition=my_partition

# A timing needs no more than one core, but is cleaner with no neighbours.
set-threads:
  time_estimators: 1
# set-resources:
#   time_estimators: {slurm_extra: "'--exclusive'"}

# Jobs of a second or two are submitted together, so that they wait in the queue once.
groups:
  summarise: summaries
  compare_with_theory: summaries
  panel_prices: market
  user_prices: market
  returns: market
  audit: market
  groups: market
  tau_matrices: market
  value_at_risk: market
  paper_tables: market
  beside_the_paper: market
group-components:
  summaries: 8
  figures: 8
