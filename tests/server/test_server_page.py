"""The page at /, in real Chromium."""

import pytest

from tests.cli.running import PATIENCE, browser


@pytest.fixture(scope="module")
def chromium():
    with browser() as running:
        yield running


@pytest.fixture
def page(chromium):
    page, faults = chromium.new_page(), []
    page.set_default_timeout(PATIENCE * 1000)
    page.on("pageerror", lambda fault: faults.append(fault))
    yield page
    page.close()
    assert not faults


def test_it_plays_one_setting_and_then_the_other(server, page, tts):
    page.goto(str(server.base_url))
    page.fill("#text", "Good morning.")
    page.fill("#b [name=rate]", "2")
    page.select_option("#b [name=target]", "linguistic")
    assert page.inner_text("#b .flags") == "synth say --rate 2 --target linguistic"
    page.evaluate("window.heard = []")
    for event in ("play", "ended"):
        note = "name => document.addEventListener(name, e => heard.push(`${name} ${e.target.parentNode.id}`), true)"
        page.evaluate(note, event)
    page.click("#both")
    page.wait_for_function("() => heard.length == 4")
    assert page.evaluate("heard") == ["play a", "ended a", "play b", "ended b"]
    first, second = page.locator("audio").evaluate_all("all => all.map(audio => audio.duration)")
    assert first == pytest.approx(tts.say("Good morning.").duration, abs=0.01)
    assert second < 0.75 * first


def test_an_error_and_a_warning_are_shown_as_text(server, page):
    page.goto(str(server.base_url))
    page.fill("#text", "Hi 世界")
    page.click("#a .speak")
    page.locator("#a .status", has_text="世界").wait_for()
    page.fill("#text", "<break time='&lt;b>x&lt;/b>'/>")
    page.check("#ssml")
    page.click("#a .speak")
    assert "<b>x</b>" in page.inner_text("#a .status.error")


def test_it_asks_for_the_key_and_fits_a_phone(strict, page):
    page.set_viewport_size({"width": 360, "height": 700})
    page.goto(str(strict.base_url))
    page.fill("#key", "wrong")
    page.press("#key", "Enter")
    page.get_by_text("That is not the key.").wait_for()
    page.fill("#key", "sesame")
    page.press("#key", "Enter")
    page.click("#a .speak")
    page.locator("#a .status", has_text="s of speech").wait_for()
    assert page.input_value("#a [name=volume]") == "0.5"
    assert page.evaluate("document.documentElement.scrollWidth") == 360
