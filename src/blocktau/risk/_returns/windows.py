"""The lengths of the windows of returns that the methods are fitted on."""

# Two years, as in the paper.
ESTIMATION_DAYS = 504
LEAST_WINDOW_DAYS = 10
