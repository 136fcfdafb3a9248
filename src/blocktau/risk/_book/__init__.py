"""Validates positions, and computes the portfolio's returns and losses."""
