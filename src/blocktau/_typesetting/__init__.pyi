from .cpu import cpu_name as cpu_name
from .document import compile_document as compile_document
from .record import provenance as provenance
from .style import (
    STYLE as STYLE,
    TEXT_WIDTH as TEXT_WIDTH,
    new_figure as new_figure,
    save_figure as save_figure,
    style_settings as style_settings,
)
