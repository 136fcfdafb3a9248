"""Tests and scores of forecasts against the losses that followed."""
