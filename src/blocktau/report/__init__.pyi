from ._cpu import cpu_name as cpu_name
from ._figures import backtest_figure as backtest_figure
from ._matching import groups_for as groups_for, weights_for as weights_for
from ._provenance import provenance as provenance
from ._style import (
    STYLE as STYLE,
    TEXT_WIDTH as TEXT_WIDTH,
    new_figure as new_figure,
    save_figure as save_figure,
    style_settings as style_settings,
)
from ._typeset import typeset as typeset
from ._writer import write_report as write_report
