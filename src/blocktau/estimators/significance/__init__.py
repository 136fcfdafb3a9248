"""Tests of independence, for every pair of columns."""
