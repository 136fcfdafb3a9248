"""Value at Risk under an elliptical model (the paper's section 5)."""

from blocktau.risk.elliptical import EllipticalModel, ValueAtRisk, elliptical_var, fit_elliptical
from blocktau.risk.radial import RadialLaw

__all__ = ["EllipticalModel", "RadialLaw", "ValueAtRisk", "elliptical_var", "fit_elliptical"]
