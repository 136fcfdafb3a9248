"""The risk report: its results, its figures and its Typst source."""
