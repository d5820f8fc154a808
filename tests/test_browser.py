"""The real thing: the launcher, JupyterLab and Chromium."""

import http.client
import shutil
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from tools import lab

from .helpers import LESSONS


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("lessons")
    for path in LESSONS:
        shutil.copy(path, folder)
    with lab.serve(folder) as running:
        yield running


def test_the_server_wants_its_token_and_opens_on_the_first_lesson(server):
    def get(path):
        connection = http.client.HTTPConnection(urlsplit(server.url).netloc)
        connection.request("GET", path)
        with connection.getresponse() as response:
            return response.status, response.getheader("Location")

    assert get("/api/contents")[0] == 403
    assert get(f"/api/contents?token={server.token}")[0] == 200
    assert get("/")[1].startswith("/lab/tree/00_start_here.ipynb")


def test_a_lesson_shows_a_still_then_redraws_during_a_drag(browser, server):
    page = server.open(browser, "07_placenta_previa.ipynb")
    expect(page.locator(".jp-RenderedImage img")).to_have_count(3)
    lab.command(page, "notebook:run-all-cells")
    live, summary = page.locator(".il-live"), page.locator(".il-summary")
    live.scroll_into_view_if_needed()
    expect(summary).to_contain_text("median 0.483, 95% interval [0.454, 0.512]")
    expect(page.locator(".Toastify__toast")).to_have_count(0)
    live.evaluate("element => element.scrollIntoView({block: 'center'})")
    page.wait_for_timeout(500)
    place = live.bounding_box()
    assert place["y"] > 90 and place["y"] + place["height"] < 745

    handle = live.locator(".noUi-handle").first
    handle.hover()
    start = handle.bounding_box()
    page.mouse.down()
    for offset in -10, -20, 400:  # the last is past the end: more girls than births
        drawn = live.get_by_role("img").inner_html(), summary.inner_text()
        page.mouse.move(start["x"] + offset, start["y"] + 8, steps=1)
        expect(summary).not_to_have_text(drawn[1])  # with the button still down
        assert offset > 0 or live.get_by_role("img").inner_html() != drawn[0]
        assert live.bounding_box() == place
    page.mouse.up()
    expect(summary).to_contain_text("There cannot be 1000 girls among 980 births.")
    live.get_by_role("button", name="437 girls").click()
    expect(summary).to_contain_text("median 0.450, 95% interval [0.420, 0.480]")
    assert handle.get_attribute("aria-valuenow") == "437.0"
    lab.close(page)
