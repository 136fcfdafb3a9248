"""From a grid of cells to the weights and groups of a portfolio."""
