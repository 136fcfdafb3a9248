"""From a grid of cells to dates, assets and numbers."""
