"""Memory after every view of every page, and over 2,000 slider moves. Run: python -m benchmarks.memory"""

from jupyter_client.manager import run_kernel

SCRIPT = """
import psutil
from stabviz.pages.dashboard import PAGES, Dashboard

def report(when):
    print(f"{when}: {psutil.Process().memory_info().rss / 1e6:.0f} MB", flush=True)

app = Dashboard()
report("first page")
for key in PAGES:
    page = app.open(key)
    for view in reversed(page.views):
        page.apply({"view": view.key})
report("every view of every page")
for key in ("smith", "turner", "compare", "plume"):
    page = app.open(key)
    for move in range(500):
        page.inputs["wind"].value = 1 + move % 80 / 10
    report(f"500 more moves on {key}")
"""

if __name__ == "__main__":
    with run_kernel() as kernel:
        reply = kernel.execute_interactive(SCRIPT, timeout=600)
    raise SystemExit(reply["content"]["status"] != "ok")
