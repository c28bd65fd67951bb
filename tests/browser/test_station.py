import csv
import os
import re

from playwright.sync_api import expect

from tests.browser import harness
from tests.browser.harness import ANSWER, PICTURE
from tests.helpers import archive

# Two days: a low overcast, which is always D, and then no wind report at all.
ROWS = [f"2020-06-{day:02d} {hour:02d}:00,{wind},10,500" for day, wind in ((1, 3), (2, "")) for hour in range(24)]
TABLE = "\n".join(["time,wind_speed (m/s),cloud (tenths),ceiling (m)", *ROWS, ""]).encode()
NAME = "<img src=x> $a^2$.csv"


def upload(page, name, content):
    page.get_by_label("Upload a station file").set_input_files(
        {"name": name, "mimeType": "text/csv", "buffer": content}
    )


def test_bad_files_then_a_good_one_with_questions_and_a_download(visit, tmp_path):
    page = visit("page=station")
    notice = page.locator(".sv-notice:visible")
    upload(page, "photo.png", b"\x89PNG\r\n\x1a\n" + bytes(range(256)) * 50_000)  # more than one websocket message
    expect(notice).to_contain_text("photo.png was not loaded")
    with (tmp_path / "huge.csv").open("wb") as huge:
        huge.truncate(51 * 2**20)
    page.get_by_label("Upload a station file").set_input_files(tmp_path / "huge.csv")
    expect(notice).to_contain_text("over the limit of 50 MB")
    expect(page.locator(ANSWER)).to_contain_text("Greensboro")

    upload(page, NAME, TABLE)
    expect(page.locator(".sv-rows")).to_contain_text("2020-06-01 00:00")
    expect(page.locator(PICTURE)).to_have_count(0)  # Greensboro's chart would seem to be this file's
    clock = page.get_by_label("Clock of the file's times")
    assert clock.evaluate("box => [...box.list.options].some(zone => zone.value === 'Asia/Tehran')")
    clock.fill("UTC+01:00")
    page.get_by_role("textbox", name="Latitude (° north)", exact=True).fill("48 N")
    page.get_by_role("textbox", name="Longitude (° east)", exact=True).fill("11")
    page.get_by_role("button", name="Continue").click()
    expect(page.locator(ANSWER)).to_contain_text("100.0% neutral")
    expect(page.locator(ANSWER)).to_contain_text("<img src=x> $a^2$")
    assert page.locator(".sv-folded").bounding_box()["height"] < 40
    page.get_by_role("button", name="Check or correct").click()
    page.get_by_role("textbox", name="Longitude (° east)", exact=True).fill("411")
    page.keyboard.press("Enter")
    expect(notice).to_contain_text("the upload is kept")
    neighbour = visit("page=station&station=upload-1")
    expect(neighbour.locator(".sv-notice:visible")).to_contain_text("upload it again")
    assert "$a^2$" not in neighbour.content()
    harness.unfold(page, "Downloads and code")
    with page.expect_download() as download:
        page.get_by_role("button", name="Table CSV").click()
    total = next(csv.DictReader(download.value.path().read_text(encoding="utf-8-sig").splitlines()))
    assert (float(total["D"]), total["hours"], total["missing"]) == (100, "24", "24")


def test_two_files_chosen_together_make_one_record(visit):
    page = visit("page=station")
    header = "time (UTC),wind_speed (m/s),cloud (tenths),ceiling (m),latitude,longitude"
    years = {
        year: f"{header}\n{year}-06-01 00:00,3,10,500,48,11\n{year}-06-01 01:00,3,10,500,48,11\n"
        for year in (2020, 2021)
    }
    page.get_by_label("Upload a station file").set_input_files(
        [{"name": f"{year}.csv", "mimeType": "text/csv", "buffer": text.encode()} for year, text in years.items()]
    )
    expect(page.locator(ANSWER)).to_contain_text("4 hours used")


def test_from_a_towns_name_to_its_classes(browser):
    with (
        archive.serving(delay=1) as stand_in,
        harness.serving(env=os.environ | {"STABVIZ_ARCHIVE": stand_in.address}) as (
            address,
            _,
        ),
    ):
        page = harness.open_page(browser, f"{address}?page=station")
        page.get_by_label("Any town").fill("são paulo")
        expect(page.get_by_label("Airport", exact=True)).to_contain_text("SBGR")
        page.get_by_label("Airport", exact=True).select_option(index=0)
        for label in ("Years", "to"):
            page.get_by_label(label, exact=True).fill("2023")
        assert stand_in.requests == []
        harness.button(page, "Download").click()
        expect(page.locator(".sv-status:visible")).to_contain_text("Fetching 2023")
        expect(page.locator(ANSWER)).to_contain_text(
            re.compile(r"2023: .* stable by Turner's method \(8,760 hours used")
        )
        harness.leave_alive(page)
