"""Finding an airport by its town, its country or a position."""

import pytest

import stabviz as sv
from stabviz.stations.airports import countries_of


@pytest.mark.parametrize(
    ("query", "code"),
    [
        *[("tehran", "OIII"), (" TEHRĀN ", "OIII"), ("mehrabad", "OIII"), ("oiii", "OIII"), ("thr", "OIII")],
        *[("Tehran, Iran", "OIII"), ("jfk", "KJFK"), ("london", "EGLL"), ("London, Ontario", "CYXU")],
        *[("london ca", "CYXU"), ("paris", "LFPG"), ("new york", "KJFK"), ("delhi", "VIDP"), ("sydney", "YSSY")],
        *[("Zürich", "LSZH"), ("krakow", "EPKK"), ("São Paulo", "SBGR"), ("tromso", "ENTC"), ("Łódź", "EPLL")],
        *[("lima", "SPJC"), ("kobe", "RJBE"), ("heathr", "EGLL"), ("ohare", "KORD"), ("Saint Louis", "KSTL")],
        *[("Portland, Maine", "KPWM"), ("berlin", "EDDB"), ("frankfurt", "EDDF"), ("manchester", "EGCC")],
        *[("birmingham gb", "EGBB"), ("melbourne", "YMML"), ("athens", "LGAV"), ("amsterdam", "EHAM")],
        *[("Naples, Italy", "LIRN"), ("venice", "LIPZ"), ("Seville, Spain", "LEZL"), ("New York City", "KJFK")],
        *[("Washington, D.C.", "KDCA"), ("Panama City, Panama", "MPTO"), ("Kinshasa, Congo", "FZAA")],
        ("Johannesburg", "FAOR"),
    ],
)
def test_the_likeliest_airport_comes_first(query, code):
    assert sv.airports(query)["code"].iloc[0] == code


@pytest.mark.parametrize("query", ["", "  ", "qqqqzz", ".*", "(["])
def test_a_search_that_finds_nothing_is_an_empty_table(query):
    found = sv.airports(query)
    assert found.empty
    assert {"code", "name", "city", "country", "latitude", "longitude"} <= set(found)


@pytest.mark.parametrize(
    ("query", "code", "country"),
    [
        *[(f"Valencia{spain}", "LEVC", "ES") for spain in (", Spain", " spain", ", ES", ", spa")],
        *[(f"Birmingham, {uk}", "EGBB", "GB") for uk in ("UK", "U.K.", "United Kingdom", "England")],
        *[(f"Birmingham, {us}", "KBHM", "US") for us in ("USA", "United States of America", "AL", "Alabama, USA")],
        *[("Valencia, Venezuela", "SVVA", "VE"), ("Hyderabad, Pakistan", "OPKD", "PK"), ("Perth, UK", "EGPT", "GB")],
        *[("Atlanta, Georgia", "KATL", "US"), ("Tbilisi, Georgia", "UGTB", "GE"), ("port of spain", "TTPP", "TT")],
        *[("Kazan, Russia", "UWKD", "RU"), ("Izmir, Turkey", "LTBJ", "TR"), ("Seoul, South Korea", "RKSI", "KR")],
    ],
)
def test_a_country_narrows_the_search(query, code, country):
    found = sv.airports(query)
    assert found["code"].iloc[0] == code
    assert set(found["country"]) == {country}
    assert countries_of(query) == [country]


@pytest.mark.parametrize("query", ["Valencia, Norway", "Valencia, Narnia", "Odessa, UK", "Lagos, Niger"])
def test_a_country_is_never_dropped(query):
    assert sv.airports(query).empty


def test_a_town_may_be_in_several_countries():
    assert {"ES", "VE"} <= set(countries_of("valencia"))
    assert countries_of("delhi")[0] == "IN"
    assert (countries_of("tehran"), countries_of("LHR")) == (["IR"], ["GB"])
    assert {"Spain", "Venezuela"} <= set(sv.airports("valencia")["country_name"])


def test_a_private_airstrip_is_no_towns_airport():
    # The list has three farm strips in American Sheffields. Older editions also have Doncaster Sheffield, in England.
    assert "US" not in set(sv.airports("sheffield")["country"])
    assert not sv.airports("boulder")["name"].str.contains("Private|Airstrip").any()
    assert sv.airports("MA18")["city"].tolist() == ["Sheffield"]


def test_near_gives_the_nearest_airports_with_their_distance():
    found = sv.airports(near=(53.38, -1.47)).set_index("code")
    assert found["distance"].is_monotonic_increasing and (found["iata"] != "").all()
    # Manchester is 0.805° further west, and a degree of longitude here is 111.2 km × cos 53.37°.
    assert found.loc["EGCC", "distance"] == pytest.approx(53.4, abs=0.5)
    assert sv.airports("valencia", near=(40, -4))["country"].iloc[0] == "ES"
    assert sv.airports(near=(-16.69, 179.99))["code"].iloc[0] == "NFNM"  # Taveuni, across the date line


@pytest.mark.parametrize("near", [(91, 0), (1, 2, 3), "sheffield", (None, 3), 53])
def test_near_must_be_a_position(near):
    with pytest.raises(sv.StationError, match="latitude and a longitude"):
        sv.airports(near=near)
