"""The gallery: every public figure, drawn by the very lines that are shown under it."""

import io
import re
from pathlib import Path

from matplotlib import pyplot as plt
from PIL import Image

import stabviz as sv

_RESULT = 'result = sv.classify(sv.sample("greensboro"), "turner")'
_AIR = "air = sv.core.dispersion.air_from_weather(wind_speed=4, insolation=400)"
_RELEASE = f"{_AIR}\nrelease = sv.studies.Release(air, sv.core.rise.Stack(height=70), emission=10)"
CALLS = {
    "parcel_lift": (
        "profile = sv.core.parcel.Profile(heights=(0, 500, 1000, 1500), temperatures=(291, 289, 287, 285))",
        "profile, start=700, release=900",
    ),
    "smith_table": ("", "1"),
    "vane_trace": ("seconds, direction = sv.core.vane.simulate(10)", "seconds, direction"),
    "site_calibration": (
        "calibration = sv.stations.calibration\nfitted = calibration.calibrate(*calibration.simulated_site())",
        "fitted",
    ),
    "class_shares": (_RESULT, 'result, by="season"'),
    "daily_cycle": (_RESULT, "result"),
    "every_hour": (_RESULT, "result"),
    "wind_rose": (_RESULT, "result, sectors=12"),
    "pollutant_by_month": ("", '"london"'),
    "pollutant_regressions": ("", '"london"'),
    "pollutant_by_class": ("", '"london"'),
    "scheme_agreement": (
        'station = sv.sample("greensboro")',
        'sv.classify(station, "turner"), sv.classify(station, "pasquill")',
    ),
    "plume_side": (_RELEASE, "release"),
    "plume_gaussian": (_RELEASE, "release"),
    "textbook_plume": ("", 'emission=100, wind_speed=7, height=90, stability="D", x=1500'),
    "mu_experiment": (_AIR, "air"),
    "roughness_shift": (_AIR, "air"),
}
"""The lines before the call, and its arguments, for the figures that need any."""
OPENING = """\
# Gallery

Every figure in `sv.plots`, with the lines that draw it. Each also takes your own `ax` or `fig`; see
[the library](../docs/library.md). The lines follow `import stabviz as sv`.
"""


def subjects() -> dict[str, list[str]]:
    """Give the figures by subject, as the package's docstring lists them."""
    entries = re.findall(r"^(\S.*)\n((?: {4}.*\n)+)", sv.plots.__doc__, re.MULTILINE)
    listed = {subject: re.findall(r"[\w.]+", names) for subject, names in entries}
    return {subject: names for subject, names in listed.items() if set(names) <= set(sv.plots.__all__)}


def lines_for(name: str) -> str:
    before, arguments = CALLS.get(name, ("", ""))
    return f"{before}\nsv.plots.{name}({arguments})".strip()


def draw(name: str) -> Image.Image:
    exec(lines_for(name), {"sv": sv})
    png = io.BytesIO()
    plt.savefig(png, format="png", dpi=130)
    plt.close()
    return Image.open(png).convert("RGB")


def _entry(name: str) -> str:
    summary = getattr(sv.plots, name).__doc__.partition("\n")[0]
    return (
        f"(gallery-{name})=\n### {name}\n\n{summary} {{py:func}}`Its options <stabviz.plots.{name}>`.\n\n"
        f"![{summary}]({name}.png)\n\n```python\n{lines_for(name)}\n```\n"
    )


def write(folder: Path) -> None:
    """Write the gallery's page and its pictures."""
    plt.switch_backend("agg")
    folder.mkdir(parents=True)
    thumbnails = []
    sections = []
    for subject, names in subjects().items():
        sections.append(f"## {subject}\n")
        for name in names:
            draw(name).save(folder / f"{name}.png")
            thumbnails.append(f"[![{name}]({name}.png)](#gallery-{name})")
            sections.append(_entry(name))
    overview = "\n".join(["```{container} sv-thumbnails", *thumbnails, "```\n"])
    (folder / "index.md").write_text("\n".join([OPENING, overview, *sections]), encoding="utf-8")
