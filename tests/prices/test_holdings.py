import pytest

import blocktau as bt


@pytest.fixture
def file(tmp_path):
    def holding(text, encoding="utf-8"):
        (tmp_path / "held.csv").write_bytes(text.encode(encoding))
        return tmp_path / "held.csv"

    return holding


@pytest.mark.parametrize(
    "text",
    [
        "ticker,group\nNA,None\nNestlé,01\n",
        "Our sectors\n\nSector;Name;Symbol\r\nNone;x;NA\r\n01;y; Nestlé "
        "\r\nNone;x;NA\r\nSource: our own\r\n",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "latin-1"])
def test_groups_stay_text(file, text, encoding):
    assert bt.read_groups(file(text, encoding)) == {"NA": "None", "Nestlé": "01"}


@pytest.mark.parametrize(
    "text",
    [
        "ticker,weight\nNA,1.25\nB,-0.25\n",
        "Ticker;Weight\nNA;1,25\nB;\u22120,25\nTotal;1\n",
        "ticker\tweight\nNA\t125%\nB\t(25%)\n",
    ],
)
def test_weights_may_be_short_or_percentages(file, text):
    assert bt.read_weights(file(text)) == {"NA": 1.25, "B": -0.25}


@pytest.mark.parametrize(
    ("reader", "text", "message"),
    [
        (bt.read_groups, "A,x\nB,y\n", "line 1: the header must name"),
        (bt.read_groups, "ticker,group\nA,x\nB,\n", "line 3: the group of B is missing"),
        (bt.read_groups, "ticker,group\nA,x\nA,y\n", "line 3: A is in both"),
        (bt.read_groups, "ticker,group\nA,Tech\nB,tech\n", "line 3: .*only in case"),
        (bt.read_groups, "ticker,group\nA,#N/A\n", "line 2: .*failed look-up"),
        (bt.read_weights, "ticker,weight\nA,0,5\n", "line 2: there are more fields"),
        (bt.read_weights, "ticker;weight\nA;1.500\n", "line 2: .*Set decimal"),
        (bt.read_weights, "ticker,weight\nA,50%\nB,0.5\n", "line 3: .*no % sign"),
        (bt.read_weights, "ticker,weight\nA,1\nA,1\n", "line 3: A comes twice"),
        (bt.read_weights, "ticker,weight\nA,n/a\n", "line 2: .*missing"),
        (bt.read_groups, "ticker,group\nA,#REF!\n", "line 2: .*failed look-up"),
        (bt.read_weights, "ticker,Weight (Benchmark),Weight (Fund)\nA,1,2\n", "several columns"),
        (bt.read_weights, "ticker,side,weight\nA,long,-40\n", "side is long, but"),
        (bt.read_weights, "ticker,shares\nA,100\n", "ticker and weight"),
    ],
)
def test_what_is_ambiguous_or_wrong_is_refused_with_its_line(file, reader, text, message):
    with pytest.raises(ValueError, match=message):
        reader(file(text))


def test_only_a_last_line_is_a_total(file):
    weights = bt.read_weights(file("Name,Weight\nTotal,0.25\nShell,0.75\nTOTAL,1\n"))
    assert weights == {"Total": 0.25, "Shell": 0.75}


NOTICE = (
    '\n"The figures here, which change daily, are for information.\n'
    + "They are no advice, and no offer; read the prospectus.\n" * 8
    + 'All rights reserved."\n'
)


@pytest.mark.parametrize(
    "closing",
    [
        NOTICE,
        "Account Total,,1000\n",
        "Total,,1000\n" + NOTICE,
        ",,1000\n",
        "Gesamt,,1000\n",
        "Whole book,,1000\n",
    ],
)
def test_a_statements_total_and_notice_are_no_positions(file, closing):
    text = "Symbol,Description,Market Value\nAA,Alpha,250\nTOTAL,Oil,250\nSUM,Stone,500\n" + closing
    assert bt.read_weights(file(text)) == {"AA": 250, "TOTAL": 250, "SUM": 500}


def test_a_last_position_that_equals_the_rest_stays_unless_it_may_be_a_total(file):
    assert bt.read_weights(file("ticker,weight\nAA,25\nBB,25\nCC,50\n"))["CC"] == 50
    with pytest.raises(ValueError, match='line 4: "ALL" seems a total'):
        bt.read_weights(file("ticker,weight\nAA,1204.17\nBB,310.5\nALL,1514.67\n"))


def test_cash_has_a_weight_but_needs_no_group(file):
    text = "Ticker,Name,Sector,Weight\nAA,Alpha,Metals,95%\n-,USD Cash,-,5%\n" + NOTICE
    assert bt.read_weights(file(text)) == {"AA": 0.95, "Cash": 0.05}
    assert bt.read_groups(file(text)) == {"AA": "Metals"}


@pytest.mark.parametrize(
    "pair",
    [("Health Care", "Health-Care"), ("Oil & Gas", "Oil and Gas"), ("IT", "\uff29\uff34")],
)
def test_one_group_spelt_in_two_ways_is_refused(file, pair):
    with pytest.raises(ValueError, match="Spell one group one way"):
        bt.read_groups(file("ticker,group\nAA,{}\nBB,{}\n".format(*pair)))


@pytest.mark.parametrize("pair", [("AA+", "AA-"), ("AA", "AA-"), ("1-5 years", "15 years")])
def test_punctuation_that_means_something_parts_groups(file, pair):
    groups = bt.read_groups(file("ticker,group\nX,{}\nY,{}\n".format(*pair)))
    assert tuple(groups.values()) == pair


def test_unknown_headings_are_settled_by_naming_them(file):
    path = file("Osake;Ala;Paino\nAA;Metalli;0,4\n")
    with pytest.raises(ValueError, match="Set ticker_column and weight_column"):
        bt.read_weights(path)
    assert bt.read_weights(path, ticker_column="Osake", weight_column=3) == {"AA": 0.4}
    assert bt.read_groups(path, ticker_column=1, group_column="Ala") == {"AA": "Metalli"}
