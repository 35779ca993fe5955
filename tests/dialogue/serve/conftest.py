"""Real servers on loopback. Asterisk and Twilio are simulated, and the callers' speech is synthetic."""

import json
import shutil
import urllib.error
import urllib.request

import pytest

from benchmarks.phones import Server

TASK = """\
name: trip
transfer: One moment.
slots:
  city: {values: [Boston, Denver, Chicago, Seattle]}
  pin: {type: digits, length: 4, secret: true}
subtasks:
  where:
    prompt: Boston, Denver, or somewhere else? Most go to Chicago.
    phrases: ["[to] {city}"]
  pin: {prompt: "Your PIN?", phrases: ["{pin}"]}
prompts: {review: "Right?", read-back: "{city}.", saved: Bye.}
"""


@pytest.fixture(scope="session")
def trip(tmp_path_factory):
    if not shutil.which("flite"):
        pytest.skip("flite is not installed")
    path = tmp_path_factory.mktemp("served") / "trip.yaml"
    path.write_text(TASK, encoding="utf-8")
    return path


@pytest.fixture(scope="session")
def server(trip):
    """Shared by the tests that leave it as it is."""
    flags = ("--db", trip.with_name("forms.db"), "--record", trip.with_name("calls"), "--transfer-to", "+16175550142")
    with Server(trip, "--workers", 2, *flags) as server:
        server.event("voice-ready")  # or a busy machine leaves gaps in a prompt, which a phone takes for its end
        yield server


@pytest.fixture
def start(trip, tmp_path):
    """`with start(*flags) as server`."""
    return lambda *flags, **variables: Server(
        trip, "--workers", 1, "--db", tmp_path / "forms.db", *flags, variables=variables
    )


@pytest.fixture(scope="session")
def fetch():
    """`fetch(url, data, **headers)` gives the status and the text."""
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))

    def fetch(url, data=None, **headers):
        request = urllib.request.Request(url, data, {name.replace("_", "-"): value for name, value in headers.items()})
        try:
            with opener.open(request, timeout=60) as response:
                return response.status, response.read().decode()
        except urllib.error.HTTPError as error:
            with error:
                return error.code, error.read().decode()

    return fetch


@pytest.fixture
def turns(server, trip):
    """`turns(phone)`: the recorded rows of a call that has ended."""

    def turns(phone):
        name = server.call_name(phone)
        server.event("call-ended", call=name)
        rows = map(json.loads, (trip.with_name("calls") / "manifest.jsonl").read_text().splitlines())
        return [row for row in rows if row["speaker"] == name]

    return turns
