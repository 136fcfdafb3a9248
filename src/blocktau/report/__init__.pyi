from ._figures import backtest_figure as backtest_figure
from ._folder import write_assessment as write_assessment
from ._matching import groups_for as groups_for, weights_for as weights_for
from ._shared import (
    STYLE as STYLE,
    TEXT_WIDTH as TEXT_WIDTH,
    cpu_name as cpu_name,
    new_figure as new_figure,
    provenance as provenance,
    save_figure as save_figure,
    style_settings as style_settings,
)
from ._typeset import typeset as typeset
from ._writer import write_report as write_report
