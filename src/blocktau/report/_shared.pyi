from blocktau._typesetting import (
    STYLE as STYLE,
    TEXT_WIDTH as TEXT_WIDTH,
    cpu_name as cpu_name,
    new_figure as new_figure,
    provenance as provenance,
    save_figure as save_figure,
    style_settings as style_settings,
)
