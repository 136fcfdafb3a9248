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


def test_negative_taus_centre_the_colours_on_zero_in_a_rectangle_too():
    X = sample(80, 7) * [1, 1, -1, 1, 1, 1, 1]
    image = heat_map(bt.cross_kendall(X[:, :3], X[:, 3:]), ax=Figure().subplots()).images[0]
    assert image.get_array().shape == (3, 4) and image.norm(0) == 0.5
    assert heat_map(np.abs(bt.kendall_matrix(X)), ax=Figure().subplots()).images[0].norm.vmin > 0


def test_clusters_come_together_and_a_test_greys_out_what_is_not_significant():
    rng = np.random.default_rng(0)
    X = rng.standard_normal((200, 6)) + np.tile(rng.standard_normal((200, 2)), 3)
    ax = heat_map(bt.kendall_test(X), order="cluster", level=0.001, ax=Figure().subplots())
    odd = np.array([int(label.get_text()) % 2 for label in ax.get_xticklabels()])
    assert np.count_nonzero(np.diff(odd)) == 1
    assert (ax.images[0].get_array().mask == (odd[:, None] != odd)).all()


@pytest.mark.parametrize(("p", "least"), [(40, 40), (500, 15)])
def test_labels_never_overlap(p, least):
    ax = heat_map(bt.kendall_matrix(sample(30, p)), ax=Figure(layout="constrained").subplots())
    ax.figure.draw_without_rendering()
    for labels in (ax.get_xticklabels(), ax.get_yticklabels()):
        boxes = [label.get_window_extent() for label in labels]
        assert len(boxes) >= least and not any(map(type(boxes[0]).overlaps, boxes, boxes[1:]))


@pytest.mark.parametrize("layout", [None, "constrained"])
def test_the_legend_of_the_curves_lies_beside_them_and_inside_the_figure(layout):
    X, z = bt.models.ConditionalGaussian(2, 2, 0.5, 0.5, lambda z: 0.4 * z).sample(n=500, rng=0)
    result = bt.conditional_intergroup_tau(X, z, [0.2, 0.5, 0.8], list("abcd"), bandwidth=0.3)
    figure = Figure(layout=layout)
    ax = bt.plot.tau_curves(result, simultaneous=True, ax=figure.subplots())
    figure.draw_without_rendering()
    legend = ax.get_legend().get_window_extent()
    assert ax.get_window_extent().x1 <= legend.x0 and legend.x1 <= figure.bbox.x1
    band = ax.collections[0].get_paths()[0].vertices[:, 1]
    assert band.max() == result.confint(simultaneous=True)[1][:, 0, 1].max()


def test_categories_are_points_with_error_bars():
    X = np.random.default_rng(0).standard_normal((200, 2))
    result = bt.conditional_intergroup_tau(X, ["$a$", "_b"] * 100, groups=[0, 1])
    ax = bt.plot.tau_curves(result, ax=Figure().subplots())
    assert [label.get_text() for label in ax.get_xticklabels()] == ["$a$", "_b"]
    ends = np.array(ax.collections[0].get_segments())[..., 1]
    np.testing.assert_allclose(ends.T, np.array(result.confint())[..., 0, 1])


def test_the_scale_holds_every_significant_tau_or_shows_that_it_clips():
    X = np.random.default_rng(0).standard_normal((200, 150))
    X[:, :10] += np.linspace(0.6, 5, 10) * X[:, 10:20]
    test = bt.kendall_test(X)
    (image,) = heat_map(test, ax=Figure().subplots()).images
    assert image.get_clim()[1] == test.pairs(1)["tau"].item() and image.colorbar.extend == "neither"
    (image,) = heat_map(test.tau, ax=Figure().subplots()).images
    assert image.get_clim()[1] < 0.5 and image.colorbar.extend in ("max", "both")
