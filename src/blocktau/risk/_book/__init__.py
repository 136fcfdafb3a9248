"""The checked entry for prices and positions, and the returns and losses that follow."""
