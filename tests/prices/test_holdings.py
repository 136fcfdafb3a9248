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
        (bt.read_weights, "ticker,side,weight\nA,short,40\n", "negative"),
        (bt.read_weights, "ticker,shares\nA,100\n", "ticker and weight"),
    ],
)
def test_what_is_ambiguous_or_wrong_is_refused_with_its_line(file, reader, text, message):
    with pytest.raises(ValueError, match=message):
        reader(file(text))


def test_only_a_last_line_is_a_total(file):
    weights = bt.read_weights(file("Name,Weight\nTotal,0.25\nShell,0.75\nTOTAL,1\n"))
    assert weights == {"Total": 0.25, "Shell": 0.75}
