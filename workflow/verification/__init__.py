"""Compares a run of the study with another, or with the reference results."""
