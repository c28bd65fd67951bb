"""A lesson's live pages leave their picture and their sentence where there is no kernel."""

import subprocess
import sys

import nbformat
from playwright.sync_api import expect

from tests.browser import harness
from tests.browser.harness import ANSWER, slider

IDLE = "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status == 'idle'"
TO_THE_PAGE = """n => (n = jupyterapp.shell.currentWidget.content).scrollToItem(
    n.widgets.findIndex(cell => cell.model.sharedModel.source.includes('view="tables"')), 'start')"""


def test_a_saved_lesson_shows_its_pages_when_reopened_and_when_exported(browser, home):
    lesson = home["cwd"] / "notebooks" / "turner.ipynb"
    with harness.serving_jupyter(**home) as address:
        page = harness.open_page(browser, f"{address}lab/tree/turner.ipynb?token=secret", (1366, 1400))
        page.wait_for_function(IDLE)
        page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
        page.evaluate(TO_THE_PAGE)
        live, still = page.locator(".sv-page").first, page.locator(".sv-still").first
        slider(live, "Wind").press("End")
        expect(live.locator(ANSWER)).to_contain_text("(10 m/s)")
        expect(still).to_contain_text("(10 m/s)")
        expect(still).to_be_hidden()
        page.evaluate("jupyterapp.commands.execute('docmanager:save')")
        page.evaluate("jupyterapp.shell.currentWidget.sessionContext.shutdown()")

        page.reload()
        page.wait_for_function(IDLE)
        page.evaluate(TO_THE_PAGE)
        expect(still).to_be_visible()
        expect(still).to_contain_text("(10 m/s)")
        assert still.locator("img").evaluate("picture => picture.naturalWidth") > 500
        expect(page.get_by_text("model not found").first).to_be_attached()
        expect(page.get_by_text("model not found").locator("visible=true")).to_have_count(0)
        page.close()

    pages = sum("sv.pages." in cell.source for cell in nbformat.read(lesson, 4).cells if cell.cell_type == "code")
    subprocess.run([sys.executable, "-m", "nbconvert", "--to", "html", lesson], check=True, env=home["env"])
    page = browser.new_page(java_script_enabled=False)
    page.route("http*://**", lambda route: route.abort())
    page.goto(lesson.with_suffix(".html").as_uri())
    expect(page.locator(".sv-still img:visible")).to_have_count(pages)
    expect(page.locator(".sv-still").first).to_contain_text("(10 m/s)")
    assert "VBox" not in page.content()
    page.close()
