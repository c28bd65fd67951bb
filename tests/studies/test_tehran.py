"""The Tehran study redone. The expected shares are from the reports themselves, and not from their recorded counts."""

import pytest

import stabviz as sv
from stabviz.published import london

GROUPS = ["unstable", "neutral", "stable"]


@pytest.mark.parametrize(
    ("night", "period", "shares"),
    [
        ("horizon", "all", (35.2, 22.1, 42.7)),
        ("horizon", "day", (69.8, 30.2, 0)),
        ("horizon", "night", (0, 13.9, 86.1)),
        ("horizon", "spring", (39.7, 27.0, 33.2)),
        ("horizon", "summer", (43.8, 18.0, 38.1)),
        ("horizon", "autumn", (28.9, 19.3, 51.8)),
        ("horizon", "winter", (27.6, 25.1, 47.4)),
        ("margin", "all", (32.5, 18.7, 48.8)),
        ("margin", "summer", (39.4, 11.0, 49.5)),
    ],
)
def test_the_recomputed_shares(night, period, shares):
    assert sv.studies.tehran_study(night).loc[period, GROUPS].tolist() == pytest.approx(shares, abs=0.051)


def test_the_printed_shares_stand_beside_them_only_where_the_paper_gives_a_number():
    table = sv.studies.tehran_study()
    assert table.loc["all", ["stable_printed", "A_printed", "F_printed"]].tolist() == [38.77, 5.38, 33.55]
    assert table.loc["autumn", "stable_printed"] == 50.69
    assert table.loc["day", "unstable_printed"] == 66.5
    assert table.loc[["day", "night"], "neutral_printed"].isna().all()


def test_the_day_is_the_papers_half_of_the_hours_under_either_rule():
    for night in ("horizon", "margin"):
        reports = sv.studies.tehran_study(night)["reports"]
        assert reports["day"] / reports["all"] == pytest.approx(33.97 / 66.50, abs=0.01)


def test_november_is_the_most_stable_month_as_in_the_paper_but_only_by_the_horizon():
    assert sv.studies.tehran_months("horizon")["stable"].idxmax() == 11
    assert sv.studies.tehran_months("horizon")["stable"].max() == pytest.approx(54.9, abs=1)
    assert sv.studies.tehran_months("margin")["stable"].idxmax() == 9


def test_an_unknown_rule_of_night_is_refused_with_the_choices():
    with pytest.raises(ValueError, match=r"'horizon'.*'margin'.*'dusk'"):
        sv.studies.tehran_study("dusk")


def test_londons_months_keep_their_dates_seasons_and_values():
    months = sv.studies.london_months()
    assert len(months) == len(london.MONTHS)
    assert months.loc["2000-02-01"].tolist() == ["winter (Dec–Feb)", 34.4, 2.698]
    assert months.loc["2003-09-01"].tolist() == ["autumn (Sep–Nov)", 50.7, 1.182]
