"""What the estimators share: checked input, the choice of pairs, row weights, means and errors."""
