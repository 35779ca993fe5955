"""The page in a real Chromium, whose microphone is a recording of synthetic speech."""

import shutil
from contextlib import contextmanager

import numpy as np
import pytest

from recognizer.audio.files import write_audio

webdriver = pytest.importorskip("selenium.webdriver")
pytestmark = pytest.mark.skipif(
    not all(map(shutil.which, ("chromium", "chromedriver"))), reason="needs Chromium and its driver"
)
FLAGS = (
    "--headless=new",
    "--no-sandbox",
    "--disable-dev-shm-usage",
    "--disable-background-networking",
    "--no-proxy-server",
)


@contextmanager
def chromium(url, *flags, phone=False):
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in (*FLAGS, "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", *flags):
        options.add_argument(flag)
    if phone:
        options.add_experimental_option(
            "mobileEmulation", {"deviceMetrics": {"width": 360, "height": 640, "pixelRatio": 2}}
        )
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    with webdriver.Chrome(options, webdriver.ChromeService(shutil.which("chromedriver"))) as browser:
        browser.get(url)
        yield browser
        assert [entry for entry in browser.get_log("browser") if entry["level"] == "SEVERE"] == []


def shows(browser, selector, text):
    from selenium.webdriver.support.wait import WebDriverWait

    script = "return [...document.querySelectorAll(arguments[0])].map((each) => each.textContent).join('|')"
    return WebDriverWait(browser, 60, 0.1).until(lambda _: text in browser.execute_script(script, selector), text)


def test_talking_fills_the_form(server, speak, tmp_path):
    write_audio(
        tmp_path / "microphone.wav", np.pad(speak("well I would like to go to Seattle", "rms"), (5 * 16000, 20 * 16000))
    )
    microphone = (
        "--use-fake-ui-for-media-stream",
        "--use-fake-device-for-media-stream",
        f"--use-file-for-fake-audio-capture={tmp_path / 'microphone.wav'}",
    )
    with chromium(server.url, *microphone) as browser:
        browser.execute_script(
            "const open = navigator.mediaDevices.getUserMedia.bind(navigator.mediaDevices);"
            "navigator.mediaDevices.getUserMedia = async (wanted) => (window.stream = await open(wanted));"
        )
        browser.find_element("id", "talk").click()
        assert shows(browser, "mark", "Seattle") and shows(browser, ".filled dd", "Seattle")
        assert browser.execute_script("return stream.getAudioTracks()[0].getSettings().echoCancellation")
        loaded = browser.execute_script("return performance.getEntriesByType('resource').map((each) => each.name)")
        assert loaded and all(name.startswith(server.url) for name in loaded)


def test_a_typed_call_by_keyboard_alone_on_a_phones_screen(server):
    with chromium(server.url, phone=True) as browser:

        def keys(*typed):
            webdriver.ActionChains(browser).send_keys(*typed).perform()

        keys(webdriver.Keys.TAB, webdriver.Keys.TAB, webdriver.Keys.ENTER)
        assert shows(browser, ".system", "somewhere else?")
        keys("<b>to Denver</b>", webdriver.Keys.ENTER)
        assert shows(browser, ".caller", "<b>to Denver</b>") and shows(browser, ".filled dd", "Denver")
        assert browser.find_element("id", "text").get_attribute("type") == "password"
        keys("7391", webdriver.Keys.ENTER, "yes", webdriver.Keys.ENTER)
        assert shows(browser, "#status", "Confirmation code")
        assert "7391" not in browser.find_element("id", "transcript").text
        assert browser.execute_script("return document.documentElement.scrollWidth") == 360
