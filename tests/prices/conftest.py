import pytest

import blocktau as bt


@pytest.fixture
def read(tmp_path):
    def from_text(text, name="prices.csv", saved_as="utf-8", **settings):
        (tmp_path / name).write_bytes(text.encode(saved_as))
        return bt.read_prices(tmp_path / name, **settings)

    return from_text
