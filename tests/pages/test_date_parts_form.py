"""The upload form, for a date whose columns have names that the reader does not know."""

import pytest

from stabviz.pages.station import StationPage

ROWS = "2024,3,9,5,3,4\n2024,3,9,6,4,4\n"


@pytest.mark.parametrize(
    ("header", "answers"),
    [
        ("Año,Mes,Día,Stunde", {"year": "Año", "month": "Mes", "day": "Día"}),
        ("Year,Mes,Day,Hour", {"month": "Mes"}),
        ("a,b,c,e", {"year": "a", "month": "b", "day": "c", "hour": "e"}),
    ],
)
def test_the_parts_of_a_date_are_chosen_in_one_go(header, answers):
    page = StationPage()
    intake = page.weather
    intake.take("mine.csv", f"{header},ws (m/s),cloud (oktas)\n{ROWS}".encode())
    for part, column in answers.items():
        intake.fields[f"{part}:column"].value = column
    for key, text in {"latitude": "40", "longitude": "-3", "timezone": "UTC"}.items():
        intake.fields[key].value = text
    intake.answer()
    assert intake.questions == []
    times = page.study.station(page.state["station"]).data.index
    assert list(times.strftime("%Y-%m-%d %H")) == ["2024-03-09 05", "2024-03-09 06"]
