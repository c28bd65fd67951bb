import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from stabviz.pages.dashboard import Dashboard
from stabviz.pages.plume import PlumePage
from stabviz.pages.plume._state import air_of
from stabviz.pages.plume._views import HeldAxes, views

STATES = st.fixed_dictionaries({c.key: st.sampled_from(list(c.values())) for c in PlumePage.controls})


@pytest.fixture(scope="module")
def page():
    return PlumePage()


@given(STATES)
def test_no_slider_position_gives_a_negative_or_missing_concentration(state):
    air, distance = air_of(state), np.geomspace(10, 10000, 20)
    solution = air.solve(distance, state["source"])
    assert (solution.concentration >= 0).all()
    assert solution.flux == pytest.approx(1, abs=1e-3)
    assert (air.gaussian(state["curves"], distance, state["source"], 1.5) >= 0).all()


@given(state=STATES, view=st.sampled_from([view.key for view in views(HeldAxes())]))
def test_every_view_draws_anywhere(page, state, view):
    page.apply(state | {"view": view})
    assert "nan" not in page.answer.value + page.working.value
    assert "not for permits" in page.working.value


def test_smiths_weather_carries_over():
    app = Dashboard()
    weather = {"wind": 2.0, "insolation": 730, "z0": 0.03, "latitude": -40}
    app.pages["smith"].apply(weather)
    page = app.open("plume")
    page.carry.click()
    assert weather.items() <= page.state.items()
    assert "very unstable" in page.answer.value
