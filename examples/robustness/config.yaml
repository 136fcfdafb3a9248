experiments:
  outliers:
    model: robustness.py:outliers
    estimators: &estimators [block, robustness.py:median, robustness.py:trimmed]
    target: 0.3
    settings: {block_size: 8}
    grid: {share: [0, 0.02, 0.05, 0.1], n: [50, 500]}
    replications: 1000
  stray_columns:
    model: robustness.py:stray_columns
    estimators: *estimators
    target: 0.3
    settings: {block_size: 8}
    grid: {strays: [0, 1, 2, 3], n: [50, 500]}
    replications: 1000
