"""The page in a real Chromium, whose microphone is a recording of synthetic speech."""

import re
import shutil
from contextlib import contextmanager

import numpy as np
import pytest

from benchmarks.phones import Server
from dialogue.base.shipped import TASKS
from dialogue.storage import FormStore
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
ENTER = webdriver.Keys.ENTER
PAYMENT = """\
name: payment
slots:
  surname: {type: spelling}
  amount: {type: money}
  account: {type: digits, length: 6}
  note: {type: text}
  pin: {type: digits, length: 4, secret: true, label: PIN}
subtasks:
  surname: {prompt: "Your surname?", phrases: ["{surname}"]}
  amount: {prompt: "How much?", phrases: ["{amount}"]}
  account: {prompt: "To which account?", phrases: ["{account}"]}
  note: {prompt: "What is it for?", phrases: ["{note}"]}
  pin: {prompt: "Your PIN?", phrases: ["{pin}"]}
prompts: {review: "Shall I pay it?"}
"""
ANSWERS = {
    "Your surname?": "Okafor",
    "How much?": "$120.50",
    "To which account?": "004217",
    "What is it for?": "the rent of the garage for June and July, and the second key",
    "Did you say": "yes",  # free text is always confirmed
    "Your PIN?": "7391",
}
# The back end waits for as long as the file `slow` is there, and fails if `broken` is.
HOOKS = """\
import pathlib, time
import dialogue.owner.hooks
dialogue.owner.hooks.TIMEOUT_S = 120  # so that a busy machine does not turn a slow hook into one that has failed
here = pathlib.Path(__file__).parent
def wait():
    while (here / "slow").exists():
        time.sleep(0.02)
def check(slot, form):
    if slot != "pin":
        wait()
def submit(form):
    wait()
    if (here / "broken").exists():
        raise OSError("down")
    return "PAY-" + form.key[:4].upper()
"""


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


class Page:
    """The payment task's page, as a user works it."""

    def __init__(self, browser):
        self.browser = browser

    def __getitem__(self, id):
        return self.browser.find_element("id", id)

    def shows(self, selector, text):
        return shows(self.browser, selector, text)

    def count(self, selector):
        return len(self.browser.find_elements("css selector", selector))

    def keys(self, *typed):
        """To whatever has the focus."""
        webdriver.ActionChains(self.browser).send_keys(*typed).perform()

    def call_until(self, last_question):
        self["type"].click()
        for question, answer in (*ANSWERS.items(), ("Shall I pay it?", "")):
            self.shows("#transcript li:last-child", question)
            if question == last_question:
                return
            self.keys(answer, ENTER)

    def is_in_view(self, selector):
        """Whether the element's last line can be seen: on the screen, and neither covered nor scrolled away."""
        script = """
            const [selector, done] = arguments;
            requestAnimationFrame(() => requestAnimationFrame(() => {
              const wanted = document.querySelector(selector), box = wanted.getBoundingClientRect();
              done(wanted.contains(document.elementFromPoint(box.left + box.width / 2, box.bottom - 10)));
            }));"""
        return self.browser.execute_async_script(script, selector)

    def ticks(self):
        script = "return [...document.querySelectorAll('dd')].map((each) => getComputedStyle(each, '::before').content)"
        return sum("\u2713" in mark for mark in self.browser.execute_script(script))


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("payment")
    (folder / "task.yaml").write_text(PAYMENT)
    (folder / "hooks.py").write_text(HOOKS)
    return folder


def payment_server(folder, *flags):
    """With no voice, which typed calls do without."""
    places = ("--db", folder / "forms.db", "--hooks", folder / "hooks.py")
    return Server(folder / "task.yaml", "--workers", 1, *places, *flags, variables={"PATH": str(folder)})


@pytest.fixture(scope="module")
def payments(folder):
    with payment_server(folder) as server:
        yield server


@pytest.fixture(scope="module", params=["desk", "phone"])
def browser(request, payments):
    with chromium(payments.url, phone=request.param == "phone") as browser:
        yield browser


@pytest.fixture
def page(browser, payments, folder):
    browser.get(payments.url)
    yield Page(browser)
    for name in ("slow", "broken"):
        (folder / name).unlink(missing_ok=True)


@pytest.fixture
def kill_server(page, folder):
    """Takes the page to a server of its own, which this kills."""
    with payment_server(folder) as server:
        page.browser.get(server.url)
        yield server.process.kill


def test_a_pin_that_is_typed_after_the_call_has_ended_goes_nowhere(page, kill_server):
    page.call_until("Your PIN?")
    page.keys("73")
    kill_server()
    assert page.shows("#status", "The connection was lost. Nothing was saved.")
    page.keys("91", ENTER, " 7391", ENTER)
    assert page["text"].get_attribute("value") == "" and page["type"].is_enabled()
    assert not re.search("73|91", page.browser.find_element("tag name", "body").text)
    assert page.ticks() == 0 and page["form-title"].get_attribute("textContent") == "Form: not saved"


def test_the_code_outlasts_whatever_is_sent_after_the_last_yes_and_the_next_call(page, folder):
    page.call_until("Shall I pay it?")
    (folder / "slow").touch()
    page.keys("yes")
    webdriver.ActionChains(page.browser).double_click(page["send"]).perform()
    page.keys("thank you", ENTER)
    (folder / "slow").unlink()
    assert page.shows("#status", "Confirmation code: PAY-")
    code = FormStore(folder / "forms.db").forms()[-1].their_code
    page.keys(ENTER, "thanks again", ENTER)
    assert code in page["outcomes"].text and code in page["transcript"].text and page.is_in_view("#outcomes strong")
    assert page.count(".sent") == 0
    assert page.shows("#type:enabled", "Type")
    page.call_until("Shall I pay it?")
    assert code in page["outcomes"].text
    page.keys("yes", ENTER)
    assert page.shows("#outcomes li:nth-child(2)", "Confirmation code: PAY-")
    assert page.is_in_view("#outcomes li:last-child strong") and page.is_in_view("#transcript li:last-child")


@pytest.mark.parametrize("calls_again", [False, True])
def test_hanging_up_during_a_slow_save_still_gives_the_code(page, folder, calls_again):
    page.call_until("Shall I pay it?")
    (folder / "slow").touch()
    page.keys("yes", ENTER)
    assert page.shows(".system", "One moment")
    page["hang-up"].click()
    assert page.shows("#outcomes", "Waiting to hear")
    if calls_again:
        page["type"].click()
        assert page.shows(".system", "Your surname?")
    (folder / "slow").unlink()
    assert page.shows("#outcomes", "Confirmation code: PAY-") and page.count("#outcomes li") == 1
    assert page.shows("#status", "Type your answers." if calls_again else "You hung up. Confirmation code")
    assert page.is_in_view("#outcomes strong") and page["text"].is_enabled() == calls_again


def test_hanging_up_before_the_last_yes_saves_nothing_and_says_so(page):
    page.call_until("Shall I pay it?")
    assert page.ticks() == 4
    page["hang-up"].click()
    assert page.shows("#status", "You hung up. Nothing was saved.")
    assert page.ticks() == page.count("#outcomes li") == 0


def test_a_form_that_the_back_end_did_not_take_is_not_confirmed_yet(page, folder):
    (folder / "broken").touch()
    page.call_until("Shall I pay it?")
    page.keys("yes", ENTER)
    assert page.shows("#status", "Not confirmed yet")
    assert f"Not confirmed yet. Reference: {FormStore(folder / 'forms.db').forms()[-1].code}" in page["outcomes"].text
    assert "Confirmation code" not in page.browser.find_element("tag name", "body").text and page.ticks() == 0


def test_a_connection_that_is_lost_during_a_save_claims_neither_outcome(page, kill_server, folder):
    page.call_until("Shall I pay it?")
    (folder / "slow").touch()
    page.keys("yes", ENTER)
    assert page.shows(".system", "One moment")
    kill_server()
    assert page.shows("#status", "The connection was lost. It is not known whether the form was saved.")
    assert "Not known" in page["outcomes"].text and page.ticks() == 0


def test_an_answer_shows_at_once_and_keeps_its_place_while_the_reply_is_slow(page, folder):
    page.call_until("Your surname?")
    (folder / "slow").touch()
    page.keys("Okafor", ENTER, "$5", ENTER)
    assert page.shows(".sent", "Okafor") and "Waiting for the reply" in page["status"].text
    assert page.shows(".system", "One moment")
    (folder / "slow").unlink()
    assert page.shows("#transcript li:last-child", "To which account?") and page.count(".sent") == 0
    assert re.search(
        r"surname\?.*Okafor.*One moment.*How much\?.*\$5.*which account", page["transcript"].text, re.DOTALL
    )


def test_the_newest_question_stays_in_view_as_the_form_grows(page):
    page["type"].click()
    for question, answer in ANSWERS.items():
        assert page.shows("#transcript li:last-child", question) and page.is_in_view("#transcript li:last-child")
        assert question == "Your PIN?" or page.is_in_view("#slots .asked, #slots .doubtful")
        page.keys(answer, ENTER)
    assert page.shows("#transcript li:last-child", "Shall I pay it?") and page.is_in_view("#transcript li:last-child")
    assert page.browser.execute_script("return document.documentElement.scrollWidth <= innerWidth")


def test_a_double_click_on_type_starts_one_call_and_one_on_hang_up_starts_none(page):
    webdriver.ActionChains(page.browser).double_click(page["type"]).perform()
    assert page.shows(".system", "Your surname?")
    page.keys("Okafor", ENTER)
    assert page.shows(".system", "How much?")
    webdriver.ActionChains(page.browser).double_click(page["hang-up"]).perform()
    assert page.shows("#status", "You hung up. Nothing was saved.") and "How much?" in page["transcript"].text


def test_values_are_shown_as_people_write_them(page):
    page.call_until("Shall I pay it?")
    values = page.browser.execute_script("return [...document.querySelectorAll('dd')].map((each) => each.textContent)")
    assert values == list(ANSWERS.values())[:4]
    read_back = page.browser.find_element("css selector", "#transcript li:last-child").text
    assert all(value in read_back for value in values)
    assert not re.search(r"O K A|dollars|0 0 4|free-text|100%|7391", page["transcript"].text)


def test_an_idle_typist_is_warned_before_the_call_ends(browser, folder):
    page = Page(browser)
    with payment_server(folder, "--idle-seconds", 4) as server:
        browser.get(server.url)
        browser.execute_script(
            "window.statuses = [];"
            "new MutationObserver(([{ addedNodes: [text] }]) => statuses.push(text.data))"
            ".observe(document.getElementById('status'), { childList: true });"
        )
        page["type"].click()
        assert page.shows("#status", "The call was idle for too long. Nothing was saved.")
        assert browser.execute_script("return statuses").pop(-2).startswith("Are you still there?")


def test_each_request_has_its_form_and_its_outcome_and_a_fact_stays_text(tmp_path):
    sample = (TASKS / "salon" / "hooks.py").read_text(encoding="utf-8")
    (tmp_path / "hooks.py").write_text(
        f"{sample}\nCUSTOMERS[None] = '<b>Al</b>'\nAPPOINTMENTS['<b>Al</b>'] = APPOINTMENTS['Dana']\n"
    )
    flags = ("--workers", 1, "--db", tmp_path / "forms.db", "--hooks", tmp_path / "hooks.py", "--today", "2025-06-11")
    with Server("salon", *flags, variables={"PATH": str(tmp_path)}) as server, chromium(server.url) as browser:
        page = Page(browser)
        page["type"].click()
        assert page.shows(".system", "Hello <b>Al</b>") and page.count("#transcript b") == 0
        for words, reply in [
            ("cancel my Saturday appointment", "Shall I cancel it?"),
            ("yes, and move my manicure", "Which day"),
            ("the earliest you have", "9:30 AM do?"),
        ]:
            page.keys(words, ENTER)
            page.shows("#transcript li:last-child", reply)
        assert page.shows(".filled dd", "your manicure on Tuesday") and page.shows(".doubtful dd", "June 12th")
        assert page["task"].text == "move an appointment"
        page.keys("yes", ENTER, "yes", ENTER, "no thanks", ENTER)
        assert page.shows("#status", "The call is complete.") and page.shows("#slots dd", "your manicure")
        first, second = (each.text for each in browser.find_elements("css selector", "#outcomes li"))
    codes = [form.their_code for form in FormStore(tmp_path / "forms.db").forms()]
    assert all(words in first for words in (codes[0], "cancel an appointment", "your haircut on Saturday"))
    assert all(words in second for words in (codes[1], "move an appointment", "your manicure", "9:30 AM"))
