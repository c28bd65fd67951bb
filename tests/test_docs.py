import re
from pathlib import Path

import pytest
from matplotlib import pyplot as plt

ROOT = Path(__file__).parent.parent


@pytest.mark.parametrize("name", ["README.md", "docs/library.md", "docs/classifying.md"])
def test_the_examples_run_and_draw(name):
    blocks, names = re.findall(r"```python\n(.*?)```", (ROOT / name).read_text(encoding="utf-8"), re.S), {}
    plt.close("all")
    for block in blocks:
        exec(block, names)
    assert names["result"].table["class"].notna().all()
    assert bool(plt.get_fignums()) == ("sv.plots" in "".join(blocks))
    plt.close("all")


def test_links_between_the_docs_lead_somewhere():
    for path in (ROOT / "README.md", *ROOT.glob("docs/*.md")):
        for target in re.findall(r"\]\((?!http)([^)#]+)", path.read_text(encoding="utf-8")):
            assert (path.parent / target).exists(), (path.name, target)
