import json
import re
import socket
import subprocess
import sys
import urllib.error
import urllib.request
from datetime import UTC, datetime

import psutil
import pytest

from stabviz.server import serve
from tests.browser import harness


def status(url, **headers):
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}), urllib.request.HTTPCookieProcessor())
    try:
        with opener.open(urllib.request.Request(url, headers=headers), timeout=harness.PATIENCE) as response:
            return response.status, response.read().decode()
    except urllib.error.HTTPError as error:
        return error.code, ""


def test_a_busy_port_is_one_line(capsys):
    with socket.create_server(("127.0.0.1", 0)) as busy:
        assert serve(port=busy.getsockname()[1], open_browser=False) == 2
    assert re.fullmatch(r"stabviz: cannot listen .*--port\.\n", capsys.readouterr().err)


@pytest.mark.parametrize("path", ["voila/files/dashboard.ipynb", "smith.ipynb", "api/kernels", "api/contents"])
def test_visitors_cannot_read_files_or_list_kernels(server, path):
    assert status(server + path)[0] in (403, 404)


def test_loopback_refuses_a_foreign_host_name(server):
    assert status(server, Host="elsewhere.example")[0] == 403


def test_serving_the_room_needs_the_printed_token(tmp_path):
    log = tmp_path / "log"
    with log.open("w") as out, harness.serving([*harness.STABVIZ, "--host=0.0.0.0"], stderr=out) as (address, _):
        assert "kernelId" not in status(address)[1]
        assert "kernelId" not in status(address + "?token=wrong")[1]
        token = re.search(r"http://\S+/\?token=(\S{20,})", log.read_text(errors="replace"))[1]
        assert "kernelId" in status(f"{address}?token={token}")[1]


def test_a_visitor_cannot_run_code_and_leaving_frees_the_kernel(visit, server, tmp_path):
    page = visit()
    kernel = json.loads(page.locator("#jupyter-config-data").text_content())["kernelId"]
    trace = tmp_path / "ran"
    page.evaluate(
        """([kernel, code, patience]) => new Promise((done, fail) => {
            setTimeout(fail, 1000 * patience, "the kernel did not answer");
            const socket = new WebSocket(`ws://${location.host}/api/kernels/${kernel}/channels?session_id=test`);
            const send = (msg_type, content) => socket.send(JSON.stringify({channel: "shell", content, metadata: {},
                parent_header: {}, header: {msg_id: msg_type, msg_type, session: "test", version: "5.3"}}));
            socket.onopen = () => { send("execute_request", {code, silent: false}); send("comm_info_request", {}); };
            socket.onmessage = event => String(event.data).includes("comm_info_reply") && done(socket.close());
        })""",
        [kernel, f"open({str(trace)!r}, 'w')", harness.PATIENCE],
    )
    assert not trace.exists()
    assert status(f"{server}api/kernels/{kernel}")[0] == 200
    harness.leave(page)
    assert status(f"{server}api/kernels/{kernel}")[0] == 404


def test_the_wait_in_the_pool_is_not_idle_time(tmp_path):
    log = tmp_path / "log"
    with log.open("w") as out, harness.serving(stderr=out) as (address, _):
        harness.wait_until(lambda: "is filled with 1 kernel" in log.read_text(errors="replace"), "a ready kernel")
        arrival = datetime.now(UTC)
        kernel = re.search(r'"kernelId": "(.+?)"', status(address)[1])[1]
        idle_since = json.loads(status(f"{address}api/kernels/{kernel}")[1])["last_activity"]
        assert datetime.fromisoformat(idle_since) >= arrival  # which is what the culler counts from


def test_the_page_appears_where_the_registry_calls_scripts_plain_text(browser):
    windows = "import mimetypes; mimetypes.add_type('text/plain', '.js'); mimetypes.add_type('text/plain', '.css'); "
    with harness.serving([sys.executable, "-c", windows + harness.STABVIZ[2], "--no-browser"]) as (address, _):
        page = harness.open_page(browser, address)
        harness.wait_for_tab(page, "basics")
        harness.leave_alive(page)


def with_open_files(soft, hard):
    return f"import resource; resource.setrlimit(resource.RLIMIT_NOFILE, ({soft}, {hard})); {harness.STABVIZ[2]}"


@pytest.mark.skipif(sys.platform != "linux", reason="reads another process's limits")
def test_the_limit_on_open_files_is_raised_or_the_class_is_refused():
    with harness.serving([sys.executable, "-c", with_open_files(256, 1024), "--no-browser"]) as (_, process):
        assert psutil.Process(process.pid).rlimit(psutil.RLIMIT_NOFILE) == (1024, 1024)
    command = [sys.executable, "-c", with_open_files(256, 256), "--no-browser", "--students=30"]
    done = subprocess.run(command, capture_output=True, text=True, timeout=harness.PATIENCE)
    assert done.returncode == 2
    assert re.fullmatch(r"stabviz: .*open files leaves room for \d students, not 30\..*\n", done.stderr)


def test_windows_refuses_a_class_that_its_selector_cannot_watch(monkeypatch, capsys):
    monkeypatch.setattr(sys, "platform", "win32")
    assert serve(open_browser=False, students=60) == 2
    assert "not 60. Serve from Linux" in capsys.readouterr().err


def test_kernels_start_ahead_of_the_students_and_are_not_doubled(browser):
    with harness.serving([*harness.STABVIZ, "--students=3"]) as (address, process):
        server = psutil.Process(process.pid)
        harness.wait_until(lambda: len(server.children()) == 3, "three kernels")
        page = harness.open_page(browser, address)
        page.locator(harness.PICTURE).wait_for()
        harness.let_timers_run(page, 4000)  # longer than the server waits before it would replace a used kernel
        assert len(server.children()) == 3
        page.close()


def test_a_slow_kernel_is_waited_for(browser, server):
    page = harness.open_page(browser, "about:blank")
    page.add_init_script("""
        const send = WebSocket.prototype.send;
        WebSocket.prototype.send = function (data) {
            if (!new TextDecoder().decode(data).includes("request_states")) return send.call(this, data);
            setTimeout(() => send.call(this, data), 3000);
            const id = document.documentElement.dataset.widget;
            window.found = jupyterapp.widgetManager.get_model(id).then(() => true, () => false);
        };
        addEventListener("DOMContentLoaded", () => {
            document.documentElement.dataset.widget = document.body.innerHTML.match(/"model_id": "(\\w+)"/)[1];
        });
    """)
    page.goto(server)
    page.locator(harness.PICTURE).wait_for()
    assert page.evaluate("found")
    harness.leave_alive(page)
