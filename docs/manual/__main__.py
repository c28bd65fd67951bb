"""Gather the manual's sources, have Sphinx build them, and check the result: python -m docs.manual [FOLDER]."""

import shutil
import sys
from pathlib import Path

from sphinx.cmd.build import build_main

from docs.manual import checks, course, gallery, reference

HERE = Path(__file__).parent
ROOT = HERE.parents[1]
SOURCES = ROOT / "build" / "manual-sources"
LINKED_FILES = ("LICENSE", "CITATION.cff", "stabviz/core/smith.py")
"""What the pages link to, apart from each other."""
CONTENTS = {
    "Teach and learn": ("notebooks/sliders", "notebooks/index", "docs/lecturers", "docs/model-answers"),
    "Use": ("docs/library", "gallery/index", "docs/formats", "docs/classifying", "reference/index"),
    "Check and change": ("docs/methods", "docs/performance", "docs/development"),
}


def copy_pages() -> None:
    """Copy the README and docs/ into the same places as in the repository, so that their links hold in both."""
    pages = [path for path in (ROOT / "docs").iterdir() if path.suffix in (".md", ".png", ".gif")]
    for path in (*pages, *(ROOT / name for name in LINKED_FILES)):
        copy = SOURCES / path.relative_to(ROOT)
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(path, copy)

    front_page = (ROOT / "README.md").read_text(encoding="utf-8")
    for caption, names in CONTENTS.items():
        front_page += "\n".join(["\n```{toctree}", ":hidden:", f":caption: {caption}", *names, "```\n"])
    (SOURCES / "index.md").write_text(front_page, encoding="utf-8")


def main(site: Path) -> int:
    shutil.rmtree(SOURCES, ignore_errors=True)
    copy_pages()
    reference.write(SOURCES / "reference")
    print("Drawing the gallery…", flush=True)
    gallery.write(SOURCES / "gallery")
    print("Running the notebooks…", flush=True)
    course.write(ROOT / "notebooks", SOURCES / "notebooks")

    print("Building the site…", flush=True)
    options = ["--conf-dir", HERE, "--doctree-dir", SOURCES / ".doctrees", "--fail-on-warning", "--quiet"]
    if build_main([str(each) for each in (*options, SOURCES, site)]):
        return 1
    if faults := checks.faults(site):
        print(*faults, sep="\n", file=sys.stderr)
        return 1
    print(f"The manual is at {(site / 'index.html').resolve().as_uri()}")
    return 0


if __name__ == "__main__":
    if sys.argv[1:]:
        sys.exit(main(Path(sys.argv[1])))
    shutil.rmtree(ROOT / "build" / "manual", ignore_errors=True)  # or a page that has gone would linger
    sys.exit(main(ROOT / "build" / "manual"))
