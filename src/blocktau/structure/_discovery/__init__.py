"""Learns the groups from the data."""
