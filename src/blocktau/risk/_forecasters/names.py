"""The methods' names, which can be checked without loading them."""

from blocktau.schemes import SCHEMES

USUAL_METHODS = ("dynamic", "static", "historical", "ewma", "filtered_historical", "garch")
NORMAL_METHODS = ("Gaussian", "Ledoit-Wolf")
METHODS = (*USUAL_METHODS, *NORMAL_METHODS, *SCHEMES)
