"""Reads the weights and groups of a portfolio from a grid of cells."""
