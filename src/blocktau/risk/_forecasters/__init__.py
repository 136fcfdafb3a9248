"""The methods that turn the past into a distribution of the coming loss."""
