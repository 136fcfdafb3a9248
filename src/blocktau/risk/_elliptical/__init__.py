"""The paper's static Value at Risk, under an elliptical distribution."""
