"""Smith's three tables, printed beside recomputed for any roughness and latitude."""

import numpy as np
from markupsafe import Markup

from stabviz.core import classes, pasquill, smith
from stabviz.pages.frame import markup
from stabviz.pages.frame.markup import marked, number
from stabviz.published import smith_1978 as printed

_ROWS = np.array(printed.TABLE_1)


def recompute(roughness: float, latitude: float) -> tuple[smith.Stability, float]:
    """Recompute Table 1 from its winds and heat fluxes, with the rms of P against the 1972 curves."""
    found = smith.stability(_ROWS[:, 1], _ROWS[:, 0], roughness, latitude)
    return found, _rms(found.p)


def rms_from_printed_fluxes() -> float:
    """Give the rms of P against the 1972 curves, using the H and u* that Table 1 prints."""
    return _rms(smith.p_from_mu(smith.mu_from_fluxes(_ROWS[:, 2], _ROWS[:, 0])))


def _rms(p: np.ndarray) -> float:
    return float(np.sqrt(np.mean((p - _ROWS[:, 5]) ** 2)))


def table_1(found: smith.Stability) -> Markup:
    """Lay out Table 1."""
    rows = [
        (
            f"{row.heat_flux}",
            f"{row.wind_speed}",
            number(row.friction_velocity, 3),
            marked(number(velocity, 3), abs(velocity / row.friction_velocity - 1) > 0.03),
            number(row.mu, 1),
            marked(number(-mu, 1), abs(-mu / row.mu - 1) > 0.06),
            number(row.p_equation),
            marked(number(p), abs(p - row.p_equation) > 0.1),
            number(row.p_curves),
        )
        for row, velocity, mu, p in zip(printed.TABLE_1, found.friction_velocity, found.mu, found.p, strict=True)
    ]
    pairs = (f"{name} {kind}" for name in ("u*", "|μ|", "P") for kind in ("printed", "here"))
    caption = "Table 1. ≠ marks a difference of more than 3% in u*, 6% in μ or 0.1 in P."
    return markup.table(caption, ("H", "u₁₀", *pairs, "P, 1972 curves"), rows)


def table_2(roughness: float, latitude: float) -> Markup:
    """Lay out Table 2, with the wind at which each limit falls at this site."""
    rows = []
    for p, mu in printed.TABLE_2.items():
        root = smith.mu_from_p(p)
        wind = float(smith.wind_at_mu(root, 150, roughness, latitude))
        here = marked(number(-root, 1), abs(root + mu) > 0.5)
        limit = "/".join(classes.LETTERS[p - 1 : p + 1])
        rows.append((limit, str(p), f"{mu:g}", here, number(smith.p_from_mu(-mu)), number(wind, 1)))
    header = ("Limit", "P", "|μ| printed", "|μ| by equation 6", "P at the printed μ", "u₁₀ here at H = 150 (m/s)")
    return markup.table(
        "Table 2. The printed 87.5 is no root of equation 6; it follows a 7/3 progression.", header, rows
    )


def table_3(roughness: float, latitude: float) -> Markup:
    """Lay out Table 3: Pasquill's class, then Smith's printed and the recomputed class at each heat flux."""
    winds = np.array(printed.TABLE_3_WINDS)[:, np.newaxis]
    p = smith.stability(winds, printed.TABLE_3_HEAT_FLUXES, roughness, latitude).p
    found = classes.letter(smith.class_number(p, split=True))
    rows, equal = [], 0
    for band, wind, old, new, here in zip(
        pasquill.wind_labels(), printed.TABLE_3_WINDS, pasquill.CELLS, printed.TABLE_3_NEW, found, strict=True
    ):
        cells: list[str] = [f"{band} ({wind:g})"]
        for i, (his, ours) in enumerate(zip(new, here, strict=True)):
            ours = ours.replace("–", "/") if ours else "–"
            equal += his == ours
            cells += [old[i // 2].replace("–", "/")] if i % 2 == 0 else []
            cells.append(Markup("{} · {}").format(his, marked(ours, his != ours)))
        rows.append(cells)
    header = ["Wind, m/s (taken)"]
    for i, flux in enumerate(printed.TABLE_3_HEAT_FLUXES):
        header += [f"Old, {pasquill.COLUMNS[i // 2]}"] * (i % 2 == 0) + [f"H = {flux}"]
    caption = (
        f"Table 3, printed · recomputed: {equal} of {p.size} equal. Smith read his cells off a graph; "
        f"here a class is split within {smith.SPLIT_WIDTH} of a limit."
    )
    return markup.table(caption, header, rows)
