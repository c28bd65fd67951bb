"""The answer to each exercise, and what its usual mistakes would give. All are worked out by the library."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

import stabviz as sv
from stabviz.core import classes, gaussian, mast, parcel, pasquill, rise, sigmas, sky, smith, surface, turner, vane
from stabviz.core.surface import DRY_ADIABAT
from stabviz.published import albany, heat_fluxes, london
from stabviz.stations import agreement, pollution
from stabviz.studies.tower import ZERO_CELSIUS

if TYPE_CHECKING:
    import pandas as pd


class Least(NamedTuple):
    """The smallest value that meets a limit, and the hints for an answer on either side."""

    value: float
    too_little: str
    too_much: str


class Exercise(NamedTuple):
    """The right answer, a hint for any wrong one, and better hints for the wrong ones that are common."""

    right: Any
    hint: str
    mistakes: Mapping[Any, str]
    tolerance: float = 0.02
    """The share by which a number may be off, either way."""
    least: Least | None = None
    """Where the answer is rounded up to meet a limit. Anything from this to `right` is right."""
    also_right: tuple[float, str] | None = None
    """The answer by a finer method than the lesson asks for, and what to say of it."""


EXERCISES: dict[str, Callable[[], Exercise]] = {}
_KELVIN = "A temperature that divides must be in kelvin, not °C."
_MISSING = "Hours with no class must be left out of the count."


def _exercise(name: str) -> Callable[[Callable[[], Exercise]], None]:
    return lambda work_out: EXERCISES.update({name: work_out})


@_exercise("kelvin")
def _kelvin() -> Exercise:
    return Exercise(15 + ZERO_CELSIUS, "0 °C is 273.15 K.", {15 - ZERO_CELSIUS: "Add, do not subtract."}, 0.001)


# 1. What stability is


@_exercise("lifted parcel")
def _lifted_parcel() -> Exercise:
    cooling = 500 * DRY_ADIABAT
    mistakes = {cooling - 3: "Check the sign: is the parcel warmer or colder?", -cooling: "The air has cooled too."}
    return Exercise(3 - cooling, "Cool the parcel at Γ, then subtract the air's temperature.", mistakes, 0.06)


@_exercise("period")
def _period() -> Exercise:
    kelvin = 5 + ZERO_CELSIUS
    mistakes = {
        parcel.period(0.01, kelvin) * np.sqrt(5 / kelvin): _KELVIN,
        parcel.period(0.01 - DRY_ADIABAT, kelvin): "Add Γ to the gradient.",
        parcel.period(1, kelvin): "The gradient must be in kelvin per metre.",
        parcel.period(0.01, kelvin) / 60: "That is in minutes. Give seconds.",
    }
    return Exercise(parcel.period(0.01, kelvin), "Find N², take its root, and then use 2π/N.", mistakes)


@_exercise("thermal")
def _thermal() -> Exercise:
    mistakes = {3 / DRY_ADIABAT: "The air around it cools with height too.", 3 / 0.0065: "The bubble cools at Γ."}
    return Exercise(3 / (DRY_ADIABAT - 0.0065), "How fast does the gap between the two close?", mistakes, 0.06)


@_exercise("morning fumigation")
def _morning_fumigation() -> Exercise:
    warming = 150 * (0.02 + DRY_ADIABAT)
    mistakes = {
        150 * 0.02 / 2: "The parcel cools on its way up, so the ground must be warmer than the air at 150 m.",
        150 * (0.02 - DRY_ADIABAT) / 2: "A rising parcel cools. It does not warm.",
        warming: "That is the warming in kelvin. How long does it take?",
    }
    return Exercise(warming / 2, "A parcel from the ground must arrive as warm as the air at 150 m.", mistakes, 0.03)


@_exercise("mixing height")
def _mixing_height() -> Exercise:
    def mixed_to(celsius: float, ascent: tuple[albany.Level, ...]) -> float:
        heights = [level.height for level in ascent]
        temperatures = [level.temperature + ZERO_CELSIUS for level in ascent]
        return float(sv.core.lid.from_surface_temperature(celsius + ZERO_CELSIUS, heights, temperatures))

    mistakes = {
        mixed_to(20, albany.AUGUST_MORNING): "That is August's ascent. Use September's.",
        mixed_to(24, albany.SEPTEMBER_MORNING): "That is with the ground at 24 °C.",
    }
    return Exercise(mixed_to(20, albany.SEPTEMBER_MORNING), "Find the height at which θ is 20 °C.", mistakes, 0.03)


# 2. Pasquill and Turner


@_exercise("Pasquill's table")
def _pasquills_table() -> Exercise:
    strong, moderate, slight = pasquill.CELLS[1][:3]
    mistakes = {
        strong: "Strong sun is that of midsummer.",
        moderate: "Even under a clear sky, England's midwinter sun is less than moderate.",
    }
    return Exercise(slight, "The season gives the column, and the wind gives the row.", mistakes)


@_exercise("noon sun")
def _noon_sun() -> Exercise:
    winter, summer = (sv.studies.turner_day(sv.studies.Report(day=day))["solar_altitude"].max() for day in (355, 172))
    return Exercise(winter, "At noon the hour angle is zero.", {summer: "In December the declination is negative."})


@_exercise("radiation index")
def _radiation_index() -> Exercise:
    right, wrong = turner.net_radiation_index(45, 0.8, [3000, 3000 * sky.FOOT], False)
    mistakes = {wrong: "The rules take the ceiling in feet."}
    return Exercise(right, "Find the insolation class, then use rule 4. The index is a whole number.", mistakes, 0)


@_exercise("night class")
def _night_class() -> Exercise:
    right, wrong = classes.letter(turner.class_number(-2, [3.6, 3.6 * sky.KNOT]))
    return Exercise(right, "A clear night is the last column.", {wrong: "The table takes the wind in knots."})


@_exercise("tanker")
def _tanker() -> Exercise:
    altitude = sv.core.solar.position("2025-05-01T14:00Z", 40.4, 0).altitude
    indices = turner.net_radiation_index(altitude, [0.7, 0, 0.7], [2500, np.inf, 2500 * sky.FOOT], False)
    right, cloudless, low_ceiling = classes.letter(turner.class_number(indices, 2.2))
    mistakes = {
        cloudless: "Did you correct the index for the cloud, and turn the wind into knots?",
        low_ceiling: "Did you turn the ceiling into feet?",
    }
    return Exercise(right, "Find the sun's altitude, then the index, and then read the table.", mistakes)


# 3. Plumes


@_exercise("ground concentration")
def _ground_concentration() -> Exercise:
    found = 20e6 * gaussian.concentration(gaussian.crosswind_integrated(50, 4, 60), 100)
    mistakes = {found / 2: "The mirror image doubles it.", found / 1e6: "That is in g/m³. Give µg/m³."}
    return Exercise(found, "Use the formula for the ground, with h = 60 m.", mistakes)


@_exercise("plume rise")
def _plume_rise() -> Exercise:
    right = rise.final_rise(rise.buoyancy_flux(2, 12, 150 + ZERO_CELSIUS, 20 + ZERO_CELSIUS), 5, "D")
    mistakes = {right * ((150 + ZERO_CELSIUS) / 150) ** 0.75: _KELVIN}
    return Exercise(right, "Find F first. The formula takes the diameter, not the radius.", mistakes)


def _at_ground(letter: Any, distance: Any, wind: Any, height: Any) -> Any:
    """Give the concentration [µg/m³] under the plume of the lesson's factory, which emits 10 g/s."""
    return sv.gaussian_plume(
        emission=10, wind_speed=wind, height=height, stability=letter, x=distance, curves="briggs_rural"
    )


@_exercise("chimney height")
def _chimney_height() -> Exercise:
    from scipy.optimize import brentq

    def least_height(distances: Any) -> float:
        return brentq(lambda height: np.max(_at_ground("D", distances, 5, height)) - 20, 50, 300)

    least = Least(
        least_height(np.geomspace(100, 10_000, 300)),
        "With that chimney the peak is still above 20 µg/m³.",
        "That meets the limit, but so does a shorter chimney.",
    )
    mistakes = {np.ceil(least_height(1000)): "That protects the school, but the peak has moved beyond it."}
    return Exercise(np.ceil(least.value), "Take the peak for each of many heights.", mistakes, 0, least)


@_exercise("worst hour")
def _worst_hour() -> Exercise:
    letters, winds = np.array(list("ABCD"))[:, np.newaxis], np.arange(2, 11)
    height = 50 + rise.final_rise(rise.buoyancy_flux(1.5, 10, 393, 293), winds, "D")
    hot, to_an_hour = _at_ground(letters, 1000, winds, height), (10 / 60) ** 0.2
    mistakes = {
        hot.max(): "That is the mean over ten minutes. Turn it into an hour's.",
        to_an_hour * hot[-1].max(): "That is the worst in class D. With hot gas, another class is worse.",
        to_an_hour * _at_ground(letters, 1000, winds, 50).max(): "Add the rise to the chimney's height.",
    }
    return Exercise(to_an_hour * hot.max(), "Work out the rise afresh for each wind.", mistakes, 0.03)


@_exercise("road")
def _road() -> Exercise:
    found = 0.01e6 * gaussian.crosswind_integrated(8, 2, 0)
    mistakes = {found / 2: "The mirror image doubles it.", found / 1e6: "That is in g/m³. Give µg/m³."}
    return Exercise(found, "Sum the plume formula over y, with the source at the ground. σy drops out.", mistakes)


# 4. Measuring it on a mast


@_exercise("lapse rate")
def _lapse_rate() -> Exercise:
    rate = mast.lapse_rate(0.9, 10, 60)
    mistakes = {-rate: "Take the upper less the lower reading.", rate / 100: "That is per metre. Give it per 100 m."}
    return Exercise(rate, "The thermometers are 50 m apart.", mistakes)


@_exercise("Richardson number")
def _richardson_number() -> Exercise:
    kelvin = 19.75 + ZERO_CELSIUS
    right = mast.gradient_richardson(-0.5, 1, 2, 22, kelvin)
    mistakes = {
        mast.gradient_richardson(-0.5, 1, 2, 22, kelvin, potential=False): "Add Γ, to get the potential temperature.",
        right * kelvin / 19.75: _KELVIN,
    }
    return Exercise(right, "Divide both differences by the 20 m, and square the shear.", mistakes, 0.03)


@_exercise("vane across north")
def _vane_across_north() -> Exercise:
    readings = [350, 10, 355, 5, 340, 20]
    mistakes = {np.std(readings): "350° and 10° are only 20° apart."}
    return Exercise(np.std(vane.deviations(readings, 0)), "Take the root of the mean square departure.", mistakes, 0.1)


@_exercise("Obukhov length")
def _obukhov_length() -> Exercise:
    length = surface.obukhov_length(0.3, 150, air_density=smith.AIR_DENSITY)
    mistakes = {-length: "Check the sign: L is negative when heat flows upward.", length / 0.3: "u* is cubed."}
    return Exercise(length, "Use ρ cp T = 3.69e5, k = 0.4 and g = 9.81.", mistakes, 0.07)


@_exercise("length from a mast")
def _length_from_a_mast() -> Exercise:
    velocity = surface.KARMAN * (5.6 - 4.0) / np.log(10 / 2)
    length = surface.obukhov_length(velocity, -20, air_density=smith.AIR_DENSITY)
    mistakes = {
        -length: "Check the sign: heat flows downward, so H is negative and L is positive.",
        length * np.log(10) ** 3: "The wind profile takes the natural logarithm, np.log.",
    }
    return Exercise(length, "Subtract the profile at 2 m from that at 10 m, and z₀ drops out.", mistakes, 0.07)


# 5. Smith's diagram


@_exercise("P from sunshine")
def _p_from_sunshine() -> Exercise:
    right, wrong = smith.stability(5, [smith.heat_flux_from_insolation(500), 500]).p
    return Exercise(right, "P is the last of three results.", {wrong: "The sunshine is not the heat flux."}, 0.03)


@_exercise("wind at a limit")
def _wind_at_a_limit() -> Exercise:
    a_to_b, b_to_c, c_to_d = smith.wind_at_mu(smith.mu_from_p([1, 2, 3]), 250)
    mistakes = {a_to_b: "That is where A gives way to B.", c_to_d: "That is where C gives way to D."}
    return Exercise(b_to_c, "Class B ends at P = 2.", mistakes, 0.04)


@_exercise("wet grass")
def _wet_grass() -> Exercise:
    bands = [band for band in heat_fluxes.BANDS if band.site == "Cabauw"]
    measured = np.interp(650, [band.sunshine for band in bands], [band.heat_flux for band in bands])
    right, by_smith = smith.stability(3, [measured, smith.heat_flux_from_insolation(650)], 0.03).p
    mistakes = {
        by_smith: "That is P from Smith's heat flux. Use the one that was measured.",
        smith.stability(3, measured).p: "That is over crops. Give the function the roughness of grass.",
    }
    hint = "Read Cabauw's measured heat flux at 650 W/m² from the figure under “Checking his idea”."
    return Exercise(right, hint, mistakes, 0.06)


# 6. Why the schemes disagree


def _numbers(scheme: str) -> pd.Series:
    return sv.classify(sv.sample("greensboro"), scheme).table["class_number"]


@_exercise("agreement on C")
def _agreement_on_c() -> Exercise:
    matrix = np.asarray(agreement.confusion(_numbers("turner"), _numbers("pasquill")).matrix)
    mistakes = {100 * matrix[2, 2] / matrix[:, 2].sum(): "You divided by the column. Turner's hours are the row."}
    return Exercise(100 * matrix[2, 2] / matrix[2].sum(), "Use row C of the figure, and give a percentage.", mistakes)


@_exercise("stable by Pasquill")
def _stable_by_pasquill() -> Exercise:
    numbers = _numbers("pasquill")
    mistakes = {100 * (numbers >= 5).mean(): _MISSING}
    return Exercise(100 * (numbers.dropna() >= 5).mean(), "Class E is number 5. Give a percentage.", mistakes)


@_exercise("one class")
def _one_class() -> Exercise:
    depth_e, depth_f = sigmas.sigma_z("briggs_rural", ["E", "F"], 1000)
    mistakes = {depth_f / depth_e: "A thinner plume is more concentrated, so the factor is above 1."}
    return Exercise(depth_e / depth_f, "Take the ratio of the two depths.", mistakes)


@_exercise("one turnover")
def _one_turnover() -> Exercise:
    day = sv.studies.whole_day().loc[[15, 9]]
    flux = day["heat_flux"] / (surface.AIR_DENSITY * surface.HEAT_CAPACITY)
    afternoon, morning = day["lid"] / np.cbrt(surface.GRAVITY / surface.TEMPERATURE * flux * day["lid"])
    mistakes = {afternoon: "That is the time in seconds. How far does the wind go?", 2.4 * morning: "That is at 09:00."}
    return Exercise(2.4 * afternoon, "Find w*, then the time h/w*, and then the distance in metres.", mistakes, 0.04)


# 7. A town's stability and its pollution


@_exercise("stable share")
def _stable_share() -> Exercise:
    return Exercise(100 * 2900 / (8760 - 1200), "Give a percentage.", {100 * 2900 / 8760: _MISSING})


@_exercise("stable nights")
def _stable_nights() -> Exercise:
    stable = sv.classify(sv.sample("greensboro"), "turner").frequencies(by="daynight")["stable"]
    mistakes = {100 * (_numbers("turner") >= 5).mean(): "That is the share of all hours. Keep only the night's."}
    return Exercise(stable["night"], "Select the night hours, and give a percentage.", mistakes)


@_exercise("variance explained")
def _variance_explained() -> Exercise:
    result = sv.classify(sv.sample("greensboro"), "turner", urban=True)
    months = pollution.monthly(pollution.join(result.hourly(), sv.studies.modelled_town(result))).table
    r = months["stable"].corr(months["concentration"])
    return Exercise(
        100 * r**2, "Use the steady town's r, and give a percentage.", {100 * r: "That is r. Square it."}, 0.04
    )


@_exercise("hidden link")
def _hidden_link() -> Exercise:
    import pandas as pd

    months = pd.DataFrame(london.MONTHS)
    relative = months["co"] / months.groupby("year")["co"].transform("mean")
    left_over = relative - np.polyval(np.polyfit(months["southerly"], relative, 1), months["southerly"])
    mistakes = {
        months["stable"].corr(relative): "That removes the trend alone. Remove the wind's direction too.",
        months["southerly"].corr(relative): "That is the link with the wind. Go on to what its line leaves over.",
    }
    return Exercise(months["stable"].corr(left_over), "Correlate what is left with the stable share.", mistakes, 0.04)


# 8. Your own data


def _miami(rules: str = "published", wind_factor: float = 1) -> pd.DataFrame:
    """Classify the lesson's spreadsheet: whole knots and oktas, and a gap in the wind."""
    station = sv.sample("miami")
    station.data["wind_speed"] = wind_factor * sky.KNOT * (station.data["wind_speed"] / sky.KNOT).round()
    station.data["cloud"] = (8 * station.data["cloud"]).round() / 8
    station.data.loc[(station.data.index.month == 4) & (station.data.index.day <= 14), "wind_speed"] = np.nan
    return sv.classify(station, "turner", rules, opaque=False).table


@_exercise("mean wind")
def _mean_wind() -> Exercise:
    wind = _miami()["wind_speed"]
    mistakes = {wind.mean() / sky.KNOT: "That is in knots.", wind.fillna(0).mean(): "A missing wind is not a calm."}
    return Exercise(wind.mean(), "Take the mean of the wind's column.", mistakes, 0.015)


@_exercise("solar noon")
def _solar_noon() -> Exercise:
    universal = 12 + 80.3 / 15
    hours, fraction = divmod(universal - 4, 1)
    mistakes = {
        24 - universal - 4: "West longitude is negative.",
        universal: "That is in universal time.",
        universal - 5: "That is in standard time. In summer the clocks are an hour ahead of it.",
        hours + 0.6 * fraction: "Those are hours and minutes. Divide the minutes by 60.",
    }
    clock = np.arange(12, 15, 0.01)
    july_15 = sv.core.solar.day_number("2025-07-15T00:00-04:00")
    altitudes = sv.core.solar.position_at(july_15 + clock / 24, 25.8, -80.3).altitude
    in_july = (clock[altitudes.argmax()], "That includes July's equation of time.")
    hint = "The sun moves 15° an hour. Give decimal hours."
    return Exercise(universal - 4, hint, mistakes, 0.005, also_right=in_july)


@_exercise("changed by the rules")
def _changed_by_the_rules() -> Exercise:
    published, epa = (_miami(rules)["class_number"] for rules in ("published", "epa"))
    differ = published != epa
    mistakes = {100 * differ.mean(): _MISSING}
    return Exercise(
        100 * differ[published.notna()].mean(), "Compare hour by hour, and give a percentage.", mistakes, 0.04
    )


@_exercise("low anemometer")
def _low_anemometer() -> Exercise:
    def stable_share(wind_factor: float) -> float:
        return 100 * (_miami(wind_factor=wind_factor)["class_number"].dropna() >= 5).mean()

    factor = np.log(10 / 0.03) / np.log(6 / 0.03)
    mistakes = {
        stable_share(1): "That is the share with the wind as it was measured.",
        stable_share(1 / factor): "The wind at 10 m is stronger than at 6 m, not weaker.",
    }
    return Exercise(stable_share(factor), "Scale every wind by the same factor, and classify again.", mistakes, 0.015)
