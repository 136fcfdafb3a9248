import io

import numpy as np
import pytest
from matplotlib import rc_context
from matplotlib.figure import Figure

import blocktau as bt
from blocktau.plot import heat_map, tau_curves
from tests.reference import assert_close, sample

GROUPS = ["_$a^$", "M&M", "_$a^$", "M&M"]


def svg_of(ax):
    with rc_context({"svg.fonttype": "none"}), io.StringIO() as file:
        ax.figure.savefig(file, format="svg")
        return file.getvalue()


def test_the_heat_map_sorts_by_group_and_shows_names_as_typed():
    tau, ax = bt.kendall_matrix(sample(30, 4)), Figure().subplots()
    assert heat_map(tau, GROUPS, ax=ax) is ax
    assert_close(ax.images[0].get_array(), tau[np.ix_([1, 3, 0, 2], [1, 3, 0, 2])])
    assert len(ax.patches) == 2
    assert ">_$a^$<" in svg_of(ax)


def test_curves_rise_in_z_with_their_bands_and_show_names_as_typed():
    result = bt.conditional_intergroup_tau(
        sample(60, 4), np.linspace(0, 1, 60), [0.7, 0.2], GROUPS, bandwidth=0.5
    )
    ax = Figure().subplots()
    assert tau_curves(result, [("_$a^$", "M&M")], ax=ax) is ax
    assert_close(ax.lines[0].get_ydata(), result.tau[::-1, 0, 1])
    assert_close(
        ax.collections[0].get_paths()[0].vertices[:, 1].max(), result.confint()[1][:, 0, 1].max()
    )
    assert ">_$a^$ with M&amp;M<" in svg_of(ax)


def test_curves_need_a_conditional_result():
    with pytest.raises(ValueError, match="conditional_intergroup_tau"):
        tau_curves(bt.intergroup_tau(sample(30, 4), GROUPS))
