"""Uses the page in headless Chromium. `SCREENSHOT=FILE` also saves the README's picture."""

import base64
import os
import shutil
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

PAGE = Path(__file__).with_name("finnish.html").resolve()


@pytest.fixture
def page():
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 980, "height": 480})
        page.goto(PAGE.as_uri())
        page.wait_for_selector(".reading")
        yield page


def test_the_module_is_at_most_600_kb(page):
    assert len(base64.b64decode(page.text_content("#module"))) <= 600_000


def test_readings_follow_typing(page):
    page.fill("#text", "")
    page.type("#text", "kaduissa")
    expect(page.locator(".reading")).to_have_text(["katu<n><pl><ine>"])


def test_a_correction_replaces_its_word(page):
    page.fill("#text", "😀 on kaduisa!")
    page.locator(".unknown .correction", has_text="kaduissa").click()
    expect(page.locator("#text")).to_have_value("😀 on kaduissa!")
    expect(page.locator(".unknown")).to_have_count(0)


def test_a_click_shows_the_paradigm(page):
    page.locator(".reading", has_text="kirja<n>").first.click()
    row = page.locator("#paradigm tr", has_text="n ine")
    expect(row.locator("td")).to_have_text(["kirjassa", "kirjoissa"])
    if "SCREENSHOT" in os.environ:
        page.screenshot(path=os.environ["SCREENSHOT"])


def test_typed_text_stays_text(page):
    page.fill("#text", "<img src=x onerror=alert(1)> <b>talo</b>")
    expect(page.locator("#words th").first).to_have_text("img")
    expect(page.locator("img, b")).to_have_count(0)
