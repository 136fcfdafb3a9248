"""Sphinx's settings for the manual, which `./run docs` builds."""

import sys
from pathlib import Path

from pygments.lexers.special import TextLexer
from sphinx.highlighting import lexers

import blocktau

sys.path.insert(0, str(Path(__file__).with_name("_extensions")))

project = "blocktau"
release = blocktau.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "mathml", "reference"]

myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 4
# Drawing a Mermaid graph needs a script from the internet, so the site shows its list of edges.
lexers["mermaid"] = TextLexer()

default_role = "code"
autodoc_typehints = "none"  # which also shows the real signature in place of its overloads
autodoc_member_order = "bysource"
napoleon_numpy_docstring = False
napoleon_use_ivar = True  # so that a property may also be listed under Attributes
python_maximum_signature_line_length = 88
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_title = f"blocktau {release}"
html_math_renderer = "mathml"
html_show_copyright = False
html_static_path = ["_static"]
html_css_files = ["manual.css"]
