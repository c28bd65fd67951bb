"""The lecturers' model answers: their code runs, and their numbers are worked out again, by hand where that can be."""

import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import brentq

import stabviz as sv
from stabviz.published import heat_fluxes, london, tehran
from tests.helpers import by_hand

PAGE = (Path(__file__).parents[2] / "docs" / "model-answers.md").read_text(encoding="utf-8")
PROSE = " ".join(PAGE.replace("\n>", " ").replace("\\*", "*").split())
TO_AN_HOUR = (10 / 60) ** 0.2


@pytest.fixture(scope="module")
def computed():
    """What the page's own code leaves behind."""
    names = {}
    for block in re.findall(r"```python\n(.*?)```", PAGE, re.S):
        exec(block, names)
    return names


def at_the_house(letter, wind, flux):
    height = 50 + 21.4 * flux**0.75 / wind
    across, up = by_hand.briggs_rural(letter, 300)
    return 10e6 / (np.pi * wind * across * up) * np.exp(-(height**2) / (2 * up**2))


@pytest.mark.parametrize(
    ("name", "row", "flux"), [("cold", "With no rise", 0), ("hot", "Hot", 9.81 * 10 * 1.5**2 / 4 * 100 / 393)]
)
def test_the_worst_weather_at_the_house(name, row, flux, computed):
    found = {(letter, wind): at_the_house(letter, wind, flux) for letter in "ABCD" for wind in range(2, 11)}
    letter, wind = max(found, key=found.get)
    worst = found[letter, wind]
    assert f"| {row} | Class {letter} at {wind} m/s | {worst:.0f} | {worst * TO_AN_HOUR:.0f} |" in PROSE
    assert max(computed[name].values()) == pytest.approx(worst * TO_AN_HOUR, rel=0.005)


def test_the_share_of_the_health_limit():
    assert f"{at_the_house('B', 2, 0) * TO_AN_HOUR / 350:.0%} of the limit of 350" in PROSE


def wind_at(p, roughness):
    return brentq(lambda wind: by_hand.smith_p(wind, 200, roughness) - p, 0.5, 10)


def test_the_orchard(computed):
    for row, z0 in {"Crops": 0.1, "Orchard": 0.5}.items():
        winds = [wind_at(p, z0) for p in (1, 2, 3)]
        assert f"| {row} | {winds[0]:.1f} | {winds[1]:.1f} | {winds[2]:.1f} |" in PROSE
        assert computed["limits"][z0] == pytest.approx(winds, rel=0.001)
    assert f"from {by_hand.friction_velocity(4, 200):.2f} to {by_hand.friction_velocity(4, 200, 0.5):.2f} m/s" in PROSE
    assert f"from {by_hand.smith_p(4, 200):.2f} to {by_hand.smith_p(4, 200, 0.5):.2f}" in PROSE
    wet = heat_fluxes.SITES["Cabauw"].measured / heat_fluxes.SITES["Cabauw"].by_smith
    assert f"{wet:.0%} of Smith's heat flux" in PROSE
    assert f"P = {by_hand.smith_p(4, 200 * wet, 0.5):.2f}" in PROSE


def test_the_review_of_tehran():
    shares = "{unstable:.0f}%, {neutral:.0f}% and {stable:.0f}%"
    assert "give " + shares.format(**sv.studies.tehran_study().loc["all"]) in PROSE
    assert "for its " + shares.format(**tehran.OVERALL) in PROSE
    assert f"gives {sv.studies.tehran_study('margin').loc['all', 'stable']:.0f}% stable" in PROSE
    assert sv.studies.tehran_months()["stable"].idxmax() == 11


def test_the_evidence_from_london():
    months = pd.DataFrame(london.MONTHS)
    r = months.corr()["stable"]
    assert f"r = {r['town']:.2f}, and the measured CO only {r['co']:.2f}" in PROSE
    yearly = months.groupby("year")["co"].mean()
    assert f"from {yearly[2000]:.1f} to {yearly[2004]:.1f} ppm" in PROSE
    by_wind = {row.direction: row.co for row in london.WINDS}
    assert f"{by_wind['S'] / by_wind['N']:.1f} times" in PROSE
    relative = months["co"] / months["year"].map(yearly)
    left_over = relative - np.polyval(np.polyfit(months["southerly"], relative, 1), months["southerly"])
    assert f"r is {left_over.corr(months['stable']):.2f}" in PROSE
    at_three = {row.letter: row.co for row in london.HOURS if row.hour == 3}
    assert f"about {round(at_three['F'] / at_three['D'] - 1, 1):.0%} more" in PROSE


def test_the_caption(computed):
    table = computed["report"].table
    stable = table["class"].isin(["E", "F", "G"])
    assert f"All {table['class'].count():,} hours have a class, and {(table['wind_speed'] == 0).mean():.0%}" in PROSE
    assert f"takes {stable.mean():.0%} of the year" in PROSE
    assert computed["report"].frequencies(by="season")["stable"].idxmax().startswith("autumn")
