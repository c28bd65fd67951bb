"""Sphinx's settings. Neither the build nor the finished site asks any outside host."""

import inspect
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
    is_borrowed = kind == "data" and "\n".join(lines).strip() == (inspect.getdoc(type(thing)) or "").strip()
    if is_borrowed:  # a constant with no docstring would get that of `dict`
        lines.clear()
    for number, line in enumerate(lines):
        if not line.lstrip().startswith((">>>", "...")):
            lines[number] = line.replace("|", r"\|")  # as in |μ|


def setup(app: Any) -> None:
    app.connect("autodoc-process-docstring", _tidy_docstring, priority=100)
