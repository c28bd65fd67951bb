import re
from pathlib import Path

import pytest
from matplotlib import pyplot as plt

import stabviz as sv

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize("name", ["README.md", "docs/library.md", "docs/classifying.md"])
def test_the_examples_run_and_draw(name):
    blocks, names = re.findall(r"```python\n(.*?)```", (ROOT / name).read_text(encoding="utf-8"), re.S), {}
    plt.close("all")
    for block in blocks:
        exec(block, names)
    assert names["result"].table["class"].notna().all()
    assert bool(plt.get_fignums()) == ("sv.plots" in "".join(blocks))
    plt.close("all")


def test_the_readmes_chain_gives_the_p_of_smiths_table_1(capsys):
    chain = re.search(r"```python\n(.*?)```", (ROOT / "README.md").read_text(encoding="utf-8"), re.S)[1]
    exec(chain, {})
    assert capsys.readouterr().out == "P = 1.69, class B\n"
    assert chain.endswith("# P = 1.69, class B\n")


def test_links_between_the_docs_lead_somewhere():
    for path in (ROOT / "README.md", *ROOT.glob("docs/*.md")):
        for target in re.findall(r"\]\((?!http)([^)#]+)", path.read_text(encoding="utf-8")):
            assert (path.parent / target).exists(), (path.name, target)


def test_the_worked_example_adds_a_view_that_behaves_like_the_others():
    block, _ = re.findall(r"```python\n(.*?)```", (ROOT / "docs/development.md").read_text(encoding="utf-8"), re.S)
    exec(block, names := {})
    page = names["MyPage"](view="slice")
    assert "P is 1.69" in page.answer.value  # Smith's Table 1
    page.keep.value = True
    page.inputs["insolation"].value = 50
    assert "no P" in page.answer.value
    assert page.notice.value == ""
    assert [box.description for box in page.panel.front.children] == [page.specs[key].label for key in page.view.main]
    assert [len(ax.lines) for ax in page._chart.figure.axes] == [3]
    assert page.export("svg").startswith(b"<?xml")
    page.share()
    assert "view=slice" in page.link.value


def test_the_second_worked_example_adds_a_slider():
    names = {}
    for block in re.findall(r"```python\n(.*?)```", (ROOT / "docs/development.md").read_text(encoding="utf-8"), re.S):
        exec(block, names)
    page = names["MyPageWithHeight"](view="slice")
    assert "P is 1.69" in page.answer.value  # Smith's Table 1, at 10 m
    page.inputs["height"].value = 40  # the same speed so high up is a lighter wind, so the air is more unstable
    assert float(re.search(r"P is (\d\.\d+)", page.answer.value)[1]) < 1.6
    page.share()
    assert "height=40" in page.link.value


def test_the_library_page_names_every_figure():
    text = (ROOT / "docs/library.md").read_text(encoding="utf-8")
    assert [name for name in sv.plots.__all__ if f"`{name}`" not in text] == []
