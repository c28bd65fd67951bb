"""The manual's own checks find what they are for. `.ci/run` builds the real site."""

import stabviz as sv
from docs.manual import checks, gallery, reference


def whole_site(folder, front_page=""):
    entries = "".join(f'<dt id="{name}"></dt>' for name, _ in reference.public_names())
    (folder / "reference.html").write_text(entries, encoding="utf-8")
    (folder / "gallery.html").write_text("".join(f'<img src="{name}.png">' for name in sv.plots.__all__))
    for name in sv.plots.__all__:
        (folder / f"{name}.png").touch()
    (folder / "index.html").write_text(front_page)
    return folder


def test_a_whole_site_has_no_fault(tmp_path):
    links = '<a href="reference.html#stabviz.read">.</a><a href="https://example.org/">.</a><a href="#">.</a>'
    assert checks.faults(whole_site(tmp_path, links)) == []


def test_a_missing_name_or_figure_is_a_fault(tmp_path):
    site = whole_site(tmp_path)
    for page, gone in (("reference.html", '"stabviz.core.smith.stability"'), ("gallery.html", '"wind_rose.png"')):
        (site / page).write_text((site / page).read_text(encoding="utf-8").replace(gone, '""'), encoding="utf-8")
    assert checks.faults(site) == ["The reference lacks stabviz.core.smith.stability.", "The gallery lacks wind_rose."]


def test_a_broken_link_or_an_outside_script_is_a_fault(tmp_path):
    front_page = '<a href="gone.html">.</a><a href="reference.html#gone">.</a><script src="https://example.org/a.js">'
    assert checks.faults(whole_site(tmp_path, front_page)) == [
        "index.html links to gone.html, which is not there.",
        "index.html loads https://example.org/a.js from outside.",
        "index.html links to reference.html#gone, which is not there.",
    ]


def test_the_gallery_lists_each_figure_once():
    listed = [name for names in gallery.subjects().values() for name in names]
    assert sorted(listed) == sorted(sv.plots.__all__)
