"""Uses the page in headless Chromium, as wide as a laptop and as a phone. `SCREENSHOT=FILE` also saves the README's picture."""

import base64
import os
import shutil
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

PAGE = Path(__file__).with_name("finnish.html").resolve()


@pytest.fixture(params=[980, 375])
def page(request):
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": request.param, "height": 640})
        page.goto(PAGE.as_uri())
        page.wait_for_selector(".reading")
        yield page


def test_the_module_is_at_most_600_kb(page):
    assert len(base64.b64decode(page.text_content("#module"))) <= 600_000


def test_readings_follow_typing(page):
    page.fill("#text", "")
    page.type("#text", "kaduissa")
    expect(page.locator(".reading")).to_have_text(["katu noun, plural, inessive"])


def test_a_correction_replaces_its_word(page):
    page.fill("#text", "😀 on kaduisa!")
    page.locator(".unknown .correction", has_text="kaduissa").click()
    expect(page.locator("#text")).to_have_value("😀 on kaduissa!")
    expect(page.locator(".unknown")).to_have_count(0)


def open_table(page, word, features=""):
    page.fill("#text", word)
    page.locator(".reading", has_text=features).first.click()


def test_a_compound_opens_its_own_table_with_the_form_marked(page):
    page.locator(".reading").first.click()
    expect(page.locator("#paradigm h2")).to_have_text("kirjakauppa")
    expect(page.locator("#paradigm mark")).to_have_text("kirjakaupassa")
    expect(page.locator("#paradigm tr", has_text="inessive").locator("td")).to_have_text(
        ["kirjakaupassa", "kirjakaupoissa"]
    )
    assert page.locator("th[scope=row]").all_text_contents()[:4] == ["nominative", "genitive", "partitive", "inessive"]
    if "SCREENSHOT" in os.environ and page.viewport_size["width"] > 375:
        page.screenshot(path=os.environ["SCREENSHOT"])


def test_endings_are_named_and_left_out_of_the_table(page):
    open_table(page, "taloissamme")
    expect(page.locator(".reading")).to_have_text(["talo noun, plural, inessive, “our”"])
    expect(page.locator("#paradigm mark")).to_have_text("taloissa")


def test_a_long_verb_is_grouped_and_fits_the_page(page):
    open_table(page, "kirjoitettaisiin")
    assert page.locator("caption").all_text_contents()[:3] == ["present", "past", "conditional"]
    expect(page.locator("#paradigm mark")).to_be_in_viewport()
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    assert page.evaluate("paradigm.scrollWidth <= paradigm.clientWidth")


def test_all_of_a_long_text_is_checked_and_its_tables_open_in_view(page):
    page.fill("#text", "talo on iso ja kaunis " * 1000 + "kaduisa kissa")
    expect(page.locator("#status")).to_have_text("5002 words, 1 marked.")
    expect(page.locator("#status")).to_be_in_viewport()
    page.click("#next")
    expect(page.locator(".correction", has_text="kaduissa")).to_be_in_viewport()
    page.locator(".reading", has_text="kissa").click()
    expect(page.locator("#paradigm mark")).to_be_in_viewport()


def test_typing_in_a_long_text_keeps_the_other_rows(page):
    page.fill("#text", "talo on iso ja kaunis " * 1000)
    page.evaluate("""() => {
        window.added = 0;
        const count = changes => changes.forEach(change => window.added += change.addedNodes.length);
        new MutationObserver(count).observe(document.getElementById("words"), { childList: true });
        document.getElementById("text").setSelectionRange(4, 4);
    }""")
    page.keyboard.type("t")
    expect(page.locator(".text").first).to_have_text("talot")
    assert page.evaluate("added") == 1


def test_numbers_and_common_words_are_not_marked(page):
    page.fill("#text", "Vuonna 2024 paras meri, sydän ja kevät: 3,5 maanantaina 1. toukokuuta, siksi kaiket")
    expect(page.locator(".unknown .text")).to_have_text(["kaiket"])


def test_a_correction_keeps_the_focus_and_can_be_undone(page):
    for take_back in [lambda: page.keyboard.press("Control+z"), lambda: page.click("#undo")]:
        page.fill("#text", "on kaduisa")
        page.locator(".correction", has_text="kaduissa").click()
        expect(page.locator("#text")).to_be_focused()
        take_back()
        expect(page.locator("#text")).to_have_value("on kaduisa")


def test_the_table_goes_with_its_word(page):
    open_table(page, "talo")
    page.fill("#text", "")
    expect(page.locator("#paradigm")).to_be_hidden()


def test_typed_text_stays_text(page):
    page.fill("#text", "<img src=x onerror=alert(1)> <b>talo</b>")
    expect(page.locator(".text").first).to_have_text("img")
    expect(page.locator("img, b")).to_have_count(0)
