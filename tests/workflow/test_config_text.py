"""A config means what its text says, or is refused."""

import pytest
from snakemake.common.configfile import load_configfile

from plan.arguments import refuse_repeats, with_repeats_joined
from plan.config import load_config
from plan.setup_error import SetupError

OWN = "experiments:\n  own:\n    model: gaussian\n    replications: 100\n"


def loaded(tmp_path, text):
    (file := tmp_path / "mine.yaml").write_text(text)
    return load_config(load_configfile(file), files=[file])


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ("    grid: {n: [4]}\n    grid: {df: [1]}\n", "'grid' twice, in lines 5 and 6"),
        ("  own:\n    model: student\n", "'own' twice, in lines 2 and 5"),
        ("    grid: {n: [4], n: [8]}\n", "'n' twice. Only"),
        ("seed: 1\nseed: 2\n", "'seed' twice"),
    ],
)
def test_a_key_that_is_written_twice_is_refused(tmp_path, more, message):
    with pytest.raises(SetupError, match=f"mine.yaml has the key {message}"):
        loaded(tmp_path, OWN + more)


def test_a_merged_key_may_be_overridden(tmp_path):
    text = OWN.replace("own:", "own: &own") + "  other: {<<: *own, replications: 200}\n"
    assert loaded(tmp_path, text)["experiments"]["other"]["replications"] == 200


def test_a_numeral_is_text_only_in_quotes(tmp_path):
    config = loaded(tmp_path, OWN + """    grid: {version: ["007", '1.10', 1e-3, 2]}\n""")
    assert config["experiments"]["own"]["grid"]["version"] == ["007", "1.10", 0.001, 2]


def test_quotes_count_within_a_config_argument_too():
    given = {"experiments": {"taus": {"grid": {"version": ["007", "8"]}}}}
    config = load_config(given, ['experiments={taus: {grid: {version: ["007", 8]}}}'])
    assert config["experiments"]["taus"]["grid"]["version"] == ["007", 8]


@pytest.mark.parametrize("written", ["1e2", "100.0", "1.0e+2"])
def test_a_whole_number_may_be_written_as_a_float(tmp_path, written):
    count = loaded(tmp_path, OWN.replace("100", written))["experiments"]["own"]["replications"]
    assert type(count) is int and count == 100


def test_a_fraction_of_a_replication_is_refused(tmp_path):
    with pytest.raises(SetupError, match=r"own\.replications': 12\.5 is not of type 'integer'"):
        loaded(tmp_path, OWN.replace("100", "1.25e1"))


def test_repeated_options_keep_all_their_values_in_order():
    typed = ["paper", "--configfile", "a", "-C", "x=1", "--configfile=b", "all", "--config", "y=2"]
    joined = with_repeats_joined(typed)
    assert joined == ["paper", "all", "--configfile", "a", "b", "--config", "x=1", "y=2"]
    refuse_repeats(joined)
    with pytest.raises(SetupError, match="--configfile is given twice"):
        refuse_repeats(typed)
