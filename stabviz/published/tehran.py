"""Results for Mehrabad airport, Tehran, 2000 to 2005. They are as printed; `mehrabad` has them recomputed."""

CITATION = "Ashrafi and Hoshyaripour (2008), A model to determine atmospheric stability and its correlation with CO"
AIRPORT, YEARS = "OIII", (2000, 2005)
LATITUDE, LONGITUDE = 35 + 41 / 60, 51 + 19 / 60

TABLE_I = (
    ("Extremely unstable", "Ri < −0.04", "A", 1),
    ("Unstable", "Ri < −0.04", "B", 2),
    ("Slightly unstable", "−0.03 < Ri < 0", "C", 3),
    ("Neutral", "Ri = 0", "D", 4),
    ("Slightly stable", "0 < Ri < 0.25", "E", 5),
    ("Stable", "Ri > 0.25", "F", 6),
    ("Extremely stable", "Ri > 0.25", "", 7),
)
"""The legible part: condition, Richardson number, Pasquill's letter, Turner's number. Nothing is classified by it."""

OVERALL = {"unstable": 33.97, "neutral": 27.26, "stable": 38.77}
CLASS_SHARES = {"A": 5.38, "F": 33.55}
"""The only two single classes that the text gives [%]. F includes G."""
DAY_NIGHT = {"day": {"unstable": 66.50}, "night": {"unstable": 0.0, "stable": 72.55}}
"""The shares that the text gives [%]; the rest are only in its figures."""
TABLE_V = {
    "spring": {"unstable": 41.85, "neutral": 31.07, "stable": 27.08},
    "summer": {"unstable": 42.64, "neutral": 23.17, "stable": 34.38},
    "autumn": {"unstable": 25.27, "neutral": 24.05, "stable": 50.69},
    "winter": {"unstable": 26.16, "neutral": 31.05, "stable": 42.79},
}
"""Shares by season [%]. Summer sums to 100.19 as printed."""
MOST_STABLE_MONTH, MOST_UNSTABLE_MONTH = ("November", 54.9), ("June", 44.7)
"""Each with its share [%] of that kind of air."""
LINK_WITH_CO = {"spring": "fairly weak", "summer": "strong", "autumn": "fairly weak", "winter": "rather weak"}
"""How the text grades each season's regression of monthly CO on stability (Fig 8). It gives no coefficients."""


def shares(group: str) -> dict[str, float] | None:
    """Give the published shares [%] for "all", "day", "night" or a season. The key "" holds what is not given."""
    given = ({"all": OVERALL} | DAY_NIGHT | TABLE_V).get(group)
    if given is None or "neutral" in given:
        return given
    return {"unstable": given["unstable"], "": 100 - sum(given.values()), "stable": given.get("stable", 0)}
