"""Lessons and share links under plain Voila, JupyterLab and a JupyterHub. The first two are met as an old iPad."""

import re
import socket
import sys

from playwright.sync_api import expect

from tests.browser import harness
from tests.browser.harness import ANSWER, slider


def share_a_gale(page):
    """Set a wind of 10 m/s on Smith's whole page, and give its share link."""
    slider(page.locator(".sv-page-smith").last, "Wind").press("End")
    expect(page.locator(ANSWER).last).to_contain_text("Class D")
    harness.wait_for_tab(page.locator(".jp-OutputArea:has(.sv-views)").last, "smith")
    page.get_by_role("button", name="Share link").click()
    expect(page.locator(".sv-link:visible input")).to_have_value(re.compile("wind=10"))
    return page.locator(".sv-link:visible input").input_value()


def test_one_lesson_under_voila_has_its_mathematics_and_follows_its_own_links(browser, home):
    command = [sys.executable, "-m", "voila", "notebooks/smith.ipynb", "--no-browser", "--Voila.ip=127.0.0.1"]
    with harness.serving(command, **home) as (address, _):
        page = harness.open_page(browser, address, script=harness.SAFARI_15)
        expect(page.locator("mjx-container[display]").first).to_be_visible()
        expect(page.locator(".sv-source").first).to_contain_text("def obukhov_length")
        assert "$" not in page.locator("#rendered_cells").inner_text()
        assert page.errors == []
        page.goto(share_a_gale(page).replace("&", "&amp;"))  # as some mail programs leave it
        expect(page.locator(ANSWER).last).to_contain_text("Class D")
        expect(page.locator(ANSWER).last).to_be_in_viewport()
        assert page.locator(".sv-notice .sv-warning").count() == 0
        assert page.outside == []
        page.close()


def test_a_link_from_jupyterlab_opens_and_its_dark_theme_is_legible(browser, home):
    theme = home["cwd"] / "CONFIG/lab/user-settings/@jupyterlab/apputils-extension/themes.jupyterlab-settings"
    theme.parent.mkdir(parents=True)
    theme.write_text('{"theme": "JupyterLab Dark"}')
    with harness.serving_jupyter(**home) as address:
        lesson = f"{address}lab/tree/smith.ipynb?token=secret"
        page = harness.open_page(browser, lesson, (1366, 1400), script=harness.SAFARI_16)
        page.wait_for_function(
            "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status == 'idle'"
        )
        page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
        page.evaluate(
            "n => (n = jupyterapp.shell.currentWidget.content).scrollToItem(n.widgets.findIndex(cell => "
            "cell.model.sharedModel.source == 'sv.pages.SmithPage()'), 'start')"
        )
        link = share_a_gale(page)
        for field in ("select", "input[type=text]"):
            expect(page.locator(f".sv-page {field}:visible").last).to_have_css("color", "rgb(27, 31, 36)")
        page.goto(link)
        expect(page.locator(f".sv-app {ANSWER}")).to_contain_text("Class D")
        page.close()


def test_on_a_jupyterhub_one_students_link_opens_for_another(browser, home):
    with socket.create_server(("127.0.0.1", 0)) as first, socket.create_server(("127.0.0.1", 0)) as second:
        hub_port, proxy_port = first.getsockname()[1], second.getsockname()[1]
    (home["cwd"] / "jupyterhub_config.py").write_text(f"""
c.JupyterHub.ip, c.JupyterHub.hub_port = "127.0.0.1", {hub_port}
c.ConfigurableHTTPProxy.api_url = "http://127.0.0.1:{proxy_port}"
c.JupyterHub.authenticator_class, c.Authenticator.allow_all = "dummy", True
c.JupyterHub.spawner_class = "simple"
c.SimpleLocalProcessSpawner.home_dir_template = {str(home["cwd"] / "{username}")!r}
c.Spawner.notebook_dir, c.Spawner.args = {str(home["cwd"])!r}, ["--allow-root"]
c.Spawner.env_keep, c.Spawner.http_timeout = ["PATH", "JUPYTER_PATH", "PYTHONPATH"], {harness.PATIENCE}
""")

    def log_in(name, link):
        page = harness.open_page(browser, link)
        page.get_by_label("Username").fill(name)
        page.get_by_label("Password").fill("any")
        page.keyboard.press("Enter")
        return page

    with harness.serving([sys.executable, "-m", "jupyterhub"], **home) as (address, _):
        probe = browser.new_page()  # the proxy listens before it knows the way to the hub
        harness.wait_until(lambda: probe.request.get(f"{address}hub/health", timeout=0).ok, "the hub")
        probe.close()
        one = log_in("first", f"{address}user-redirect/voila/render/notebooks/dashboard.ipynb?page=smith")
        link = share_a_gale(one)
        assert "first" not in link
        other = log_in("second", link)
        expect(other.locator(ANSWER)).to_contain_text("Class D")
        assert "/user/second/" in other.url
        for page in (one, other):
            page.close()
