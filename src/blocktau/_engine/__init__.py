"""What every estimator shares: checked input, the choice of pairs, row weights, means and errors."""
