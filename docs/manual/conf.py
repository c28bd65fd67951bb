"""Sphinx's settings. Neither the build nor the finished site asks any outside host."""

from typing import Any

import stabviz

project = "stabviz"
release = stabviz.__version__
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "sphinx.ext.viewcode", "sphinx-mathjax-offline"]

myst_enable_extensions = ["dollarmath"]
myst_dmath_double_inline = True  # as Jupyter reads it
myst_heading_anchors = 3
nb_execution_mode = "off"  # course.py has run them
nb_code_prompt_show = "Show the code"
nb_code_prompt_hide = "Hide the code"
highlight_language = "none"

default_role = "code"
autodoc_typehints = "none"  # the docstrings give the units, which say more
autodoc_preserve_defaults = True
autodoc_member_order = "bysource"
add_module_names = False
viewcode_follow_imported_members = False  # its links back from the source would lead to the wrong page
toc_object_entries_show_parents = "hide"
napoleon_use_ivar = True  # or an attribute that a docstring lists would be entered twice
napoleon_use_rtype = False
napoleon_custom_sections = [("Returns", "notes_style"), ("Raises", "notes_style")]  # ours are prose

html_theme = "furo"
html_title = f"stabviz {release}"
html_show_copyright = False
html_copy_source = False
html_static_path = ["static"]
html_css_files = ["manual.css"]


def _tidy_docstring(_app: Any, kind: str, _name: str, thing: Any, _options: Any, lines: list[str]) -> None:
    """Mend what reads well in `help()` and would be misread here."""
    last_line = next(filter(None, reversed(lines)), "").strip()
    if kind == "data" and last_line in (type(thing).__doc__ or ""):
        lines.clear()  # a constant with no docstring has got that of its type, such as `dict`
    if last_line.startswith("Alias for field number"):
        lines.clear()
    if lines and kind in ("data", "attribute", "property"):
        lines[:0] = ["..", ""]  # an empty comment, or Napoleon would take what precedes a colon for a type
    for number, line in enumerate(lines):
        if not line.lstrip().startswith((">>>", "...")):
            lines[number] = line.replace("|", r"\|")  # as in |μ|


def setup(app: Any) -> None:
    app.connect("autodoc-process-docstring", _tidy_docstring, priority=100)
