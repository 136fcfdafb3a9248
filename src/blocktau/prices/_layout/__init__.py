"""Finds the dates, assets and prices in a grid of cells."""
