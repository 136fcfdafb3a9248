"""Reads a file of any supported format into a grid of cells."""
