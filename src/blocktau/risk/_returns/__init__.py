"""From dated prices to returns, and the windows and assets that a model can be fitted on."""
