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
  - disk_mb=1000 # SLURM is not told of it, but Snakemake's own formula prints a warning
  # Yours to set:
  # - slurm_account=my_account
  # - slurm_partition=my_partition

# A timing is cleaner with no neighbours.
# set-resources:
#   time_estimators: {slurm_extra: "'--exclusive'"}

# Short jobs would spend most of their time in the queue. They run on the login node, two at a time.
# The setting local_seconds in config.yaml says which are short.
local-cores: 2
slurm-init-seconds-before-status-checks: 5
