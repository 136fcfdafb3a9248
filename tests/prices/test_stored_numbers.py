"""The numbers of Parquet files and workbooks are taken as they are stored."""

import numpy as np
import pandas as pd
import pytest

import blocktau as bt
from tests.prices.known import DAYS


@pytest.fixture(params=["parquet", "excel"])
def saved(request, tmp_path):
    def save(**columns):
        path = tmp_path / ("p.xlsx" if request.param == "excel" else "p.parquet")
        getattr(pd.DataFrame(columns), f"to_{request.param}")(path, index=False)
        return path

    return save


@pytest.mark.parametrize("decimal", [None, ".", ","])
@pytest.mark.parametrize("values", [[1.234, 1.25, 1.333333333333333], [1e-120, 2e-120, 1.5e-120]])
def test_prices_are_exact_whatever_the_decimal_mark(saved, values, decimal):
    found = bt.read_prices(saved(Date=pd.to_datetime(DAYS), Close=values), decimal=decimal)
    assert found["p"].tolist() == values


def test_weights_are_exact_whatever_the_decimal_mark(saved):
    path = saved(ticker=[7203, 6758], weight=[1.125, -0.125])
    assert bt.read_weights(path, decimal=",") == {"7203": 1.125, "6758": -0.125}


def test_stored_numbers_may_be_dates_and_tickers(saved):
    found = bt.read_prices(saved(Date=[20210614, 20210615], Code=[7203.0] * 2, Close=[5, 6]))
    assert found.to_dict("list") == {"7203": [5, 6]}
    assert found.index.tolist() == pd.to_datetime(DAYS[:2]).tolist()


def test_text_beside_stored_numbers_has_its_own_decimal_mark(saved):
    found = bt.read_prices(saved(Date=DAYS, AA=[5.125, 5.25, 5.5], BB=["70,5", "71", "70,25"]))
    assert found.to_dict("list") == {"AA": [5.125, 5.25, 5.5], "BB": [70.5, 71, 70.25]}


def test_an_infinite_price_is_refused(saved):
    with pytest.raises(ValueError, match=r"line [23]: for AA"):
        bt.read_prices(saved(Date=DAYS, AA=[5.5, np.inf, 5.25]))
