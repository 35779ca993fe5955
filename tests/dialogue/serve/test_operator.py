"""What an operator relies on: the proxy, the dialplan's requests, reloading, and a person when something breaks."""

import asyncio
import json
import os
import re
import shutil
import signal
import socket
import struct
import subprocess
import sys
import time
import uuid
from contextlib import contextmanager, suppress
from pathlib import Path
from urllib.parse import urlencode
from xml.etree import ElementTree

import aiohttp
import pytest

from benchmarks.phones import AsteriskPhone, Server, TwilioPhone, until

MANUAL = (Path(__file__).parents[3] / "docs" / "serve.md").read_text(encoding="utf-8")
posix_only = pytest.mark.skipif(os.name != "posix", reason="it sends signals")
NOTING_HOOKS = """import json, pathlib
def check(slot, form):
    pathlib.Path(__file__).with_name(form.call["id"]).write_text(json.dumps(form.call))
"""


def block(kind):
    return re.search(rf"^```{kind}\n(.*?)^```", MANUAL, re.MULTILINE | re.DOTALL)[1]


def program(name):
    return shutil.which(name, path=f"{os.environ['PATH']}:/usr/sbin") or pytest.skip(f"{name} is not installed")


def keyed(phone, *entries):
    """A call that presses keys after each prompt, until it ends.

    On a busy machine, a gap in a prompt looks like its end. A yes in that gap does not count, and is given again.
    """

    async def call():
        async with phone:
            for keys in entries:
                await phone.prompt()
                await phone.press(keys)
            while entries[-1:] == ("1",) and not phone.ended:
                await phone.prompt()
                with suppress(ConnectionError):
                    await phone.press("1")
            await until(lambda: phone.ended)
        return phone

    return asyncio.run(call())


def after(fetch, server, id):
    status, answer = fetch(f"{server.url}twilio/after", urlencode({"CallSid": id}).encode())
    assert status == 200
    return ElementTree.fromstring(answer)[0].tag


@contextmanager
def nginx(folder, server):
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    (folder / "nginx.conf").write_text(
        f"daemon off; master_process off; pid {folder}/pid; events {{}} http {{ access_log off; "
        + "".join(f"{kind}_temp_path {folder}/{kind}; " for kind in kinds)
        + f"server {{ listen 127.0.0.1:{port}; {block('nginx').replace('http://127.0.0.1:8080', server.url[:-1])} }} }}"
    )
    with subprocess.Popen([program("nginx"), "-e", "stderr", "-c", folder / "nginx.conf"]) as proxy:
        try:
            while proxy.poll() is None:
                with socket.socket() as probe:
                    if not probe.connect_ex(("127.0.0.1", port)):
                        break
                time.sleep(0.05)
            yield f"http://127.0.0.1:{port}/"
        finally:
            proxy.terminate()


def test_behind_nginx_only_twilio_gets_in(start, fetch, tmp_path):
    program("nginx")
    sign = pytest.importorskip("twilio.request_validator").RequestValidator("key").compute_signature
    (tmp_path / "hooks.py").write_text(NOTING_HOOKS)
    public, fields = "https://voice.example.com/", {"CallSid": "CA1", "From": "+16175550142", "To": "+18005550100"}
    flags = ("--public-url", public, "--twilio-token", "key", "--hooks", tmp_path / "hooks.py")
    with start(*flags) as server, nginx(tmp_path, server) as url:
        paths = ("", "call", "metrics", "calls/CA1", "calls/CA1/slots", "twilio/voice", "twilio/stream")
        assert {fetch(url + path)[0] for path in paths} == {403}
        assert fetch(f"{url}health")[0] == 200
        signature = sign(f"{public}twilio/voice", fields)
        twiml = ElementTree.fromstring(
            fetch(f"{url}twilio/voice", urlencode(fields).encode(), X_Twilio_Signature=signature)[1]
        )
        parameters = {each.get("name"): each.get("value") for each in twiml.iter("Parameter")}
        stream = twiml.find("Connect/Stream").get("url").replace("wss://voice.example.com/", url)
        phone = keyed(TwilioPhone(stream, hasty=True, **parameters), "2", "7391#", "1")
    told = json.loads((tmp_path / phone.id).read_text())
    assert told == {"id": phone.id, "caller": "+16175550142", "called": "+18005550100"}


def test_the_dialplans_requests_with_a_token(start, fetch, tmp_path):
    (tmp_path / "hooks.py").write_text(NOTING_HOOKS)
    with start("--hooks", tmp_path / "hooks.py", PHRASEWISE_TOKEN="sesame") as server:
        phone = AsteriskPhone(server.audiosocket_port)
        url, numbers = f"{server.url}calls/{phone.id}", b"caller=%2B16175550142&called=100"
        assert [fetch(url + query, numbers)[0] for query in ("", "?token=sesame")] == [401, 200]
        name, value = re.search(r"CURLOPT\(httpheader\)=([\w-]+): (.*)\)", block("text")).groups()
        assert fetch(url, numbers, **{name: value.replace("${PHRASEWISE_TOKEN}", "sesame")})[0] == 200
        assert "token=" not in block("text")
        keyed(phone, "2", "7391#", "0")
        assert fetch(url) == fetch(f"{url}?token=sesame") == (200, "transferred")
        assert fetch(f"{url}/slots")[0] == 401
        call = {"id": phone.id, "caller": "+16175550142", "called": "100"}
        assert json.loads(fetch(f"{url}/slots?token=sesame")[1]) == {"call": call, "slots": {"city": "Denver"}}
        assert json.loads((tmp_path / phone.id).read_text()) == call
    with start() as restarted:
        assert json.loads(fetch(f"{restarted.url}calls/{phone.id}/slots")[1])["slots"] == {"city": "Denver"}


def test_the_token_may_come_in_the_streams_first_message(start):
    with start(PHRASEWISE_TOKEN="sesame") as server:
        url = f"{server.url}twilio/stream"
        assert keyed(TwilioPhone(url, hasty=True, token="sesame"), "0").heard
        assert not keyed(TwilioPhone(url, token="barley")).heard and not keyed(TwilioPhone(url)).heard


def test_a_full_server_leads_to_a_person(start, fetch):
    async def calls():
        async with AsteriskPhone(server.audiosocket_port) as first:
            await first.prompt_begins()
            assert "<Dial>+16175550142" in fetch(f"{server.url}twilio/voice")[1]
            async with AsteriskPhone(server.audiosocket_port) as one, TwilioPhone(f"{server.url}twilio/stream") as two:
                await until(lambda: one.ended and two.ended)
        return first, one, two

    with start("--max-calls", 1, "--transfer-to", "+16175550142") as server:
        first, one, two = asyncio.run(calls())
        assert [fetch(f"{server.url}calls/{each.id}")[1] for each in (first, one)] == ["ended", "transferred"]
        assert after(fetch, server, two.id) == "Dial"


def test_a_broken_database_is_reported_and_stops_no_transfer(start, fetch, tmp_path):
    with start("--transfer-to", "+16175550142") as server:
        (tmp_path / "forms.db").write_bytes(b"this is no database, and never was" * 100)
        assert fetch(f"{server.url}health") == (503, '{"status": "database"}')
        assert 'phrasewise_faults_total{kind="database"}' in fetch(f"{server.url}metrics")[1]
        asks, fails = (TwilioPhone(f"{server.url}twilio/stream", hasty=True) for _ in range(2))
        keyed(asks, "0")
        keyed(fails, "2", "7391#", "1", "1")
        assert [after(fetch, server, id) for id in (asks.id, fails.id, "CA-unknown")] == ["Dial"] * 3


@posix_only
def test_the_calls_of_a_worker_that_dies_go_to_a_person(start, fetch):
    async def call():
        async with TwilioPhone(f"{server.url}twilio/stream") as phone:
            await phone.prompt_begins()
            os.kill(server.workers[0], signal.SIGKILL)
            await until(lambda: phone.ended)
        return phone

    with start("--transfer-to", "+16175550142") as server:
        assert after(fetch, server, asyncio.run(call()).id) == "Dial"


def test_a_slow_hook_gets_one_moment(start, tmp_path):
    """The hook waits until the caller has been told to."""
    hooks = "import pathlib, time\ndef check(slot, form):\n    while not pathlib.Path(__file__ + '.go').exists():\n"
    (tmp_path / "hooks.py").write_text(hooks + "        time.sleep(0.02)\n")

    async def call():
        async with aiohttp.ClientSession() as session, session.ws_connect(f"{server.url}call") as page:
            await page.send_json({"type": "start"})
            await page.send_json({"type": "text", "text": "Denver"})
            while (await page.receive_json(timeout=60)).get("key") != "one-moment":
                pass
            (tmp_path / "hooks.py.go").touch()
            while (await page.receive_json(timeout=60)).get("key") != "ask-pin":
                pass

    with start("--hooks", tmp_path / "hooks.py") as server:
        asyncio.run(call())
        assert server.event("turn")["slots"] == ["city"]


def test_a_caller_who_sends_nothing_is_sent_silence_and_is_no_fault(server):
    name = uuid.uuid4()
    with socket.create_connection(("127.0.0.1", server.audiosocket_port), 60) as line, line.makefile("rb") as frames:
        line.sendall(struct.pack(">BH", 1, 16) + name.bytes)
        call, sounds = server.event("call-started", their_id=str(name))["call"], []
        while not any(event["event"] == "turn" and event["call"] == call for event in server.events):
            sounds.append(any(frames.read(struct.unpack(">BH", frames.read(3))[1])))
    assert "1" + "0" * 8 in "".join(str(int(each)) for each in sounds)
    assert not [event for event in server.events if event["event"] == "fault" and event.get("call") == call]


@posix_only
def test_sighup_reloads_for_new_calls_and_refuses_a_faulty_file(trip, tmp_path):
    async def opened(session):
        page = await session.ws_connect(f"{server.url}call")
        await page.send_json({"type": "start"})
        return page, (await page.receive_json(timeout=60))["text"]

    async def calls():
        async with aiohttp.ClientSession() as session:
            old, _ = await opened(session)
            for text, event in (
                (trip.read_text().replace("Boston", "Tulsa"), "reloaded"),
                ("slots: [", "reload-refused"),
            ):
                task.write_text(text)
                server.process.send_signal(signal.SIGHUP)
                server.event(event)
                assert (await opened(session))[1].startswith("Tulsa")
            await old.send_json({"type": "text", "text": "Boston"})
            while (message := await old.receive_json(timeout=60))["type"] != "say":
                pass
            assert message["text"] == "OK, Boston."
            os.kill(server.workers[0], signal.SIGKILL)
            assert server.event("worker-replaced") and (await opened(session))[1].startswith("Tulsa")

    task = Path(shutil.copy(trip, tmp_path))
    with Server(task, "--workers", 1, "--db", tmp_path / "forms.db") as server:
        asyncio.run(calls())
        assert "trip.yaml:" in server.event("reload-refused")["message"]


def test_the_manuals_unit_is_sound(tmp_path):
    unit = tmp_path / "phrasewise.service"
    unit.write_text(block("systemd").replace("/opt/phrasewise/bin/phrasewise", f"{sys.executable} -m phrasewise"))
    checked = subprocess.run([program("systemd-analyze"), "verify", unit], capture_output=True, text=True)
    assert (checked.returncode, [line for line in checked.stderr.splitlines() if "phrasewise" in line]) == (0, [])


def test_telemetry_is_off_before_onnxruntime_is_imported():
    spy = (
        "import os, sys\n"
        "def note(event, arguments):\n"
        "    if event == 'import' and arguments[0] == 'onnxruntime': print(os.environ.get('ORT_DISABLE_TELEMETRY'))\n"
        "sys.addaudithook(note)\n"
        "import recognizer.pipeline, recognizer.meaning.encoder, recognizer.acoustics.neural.ear"
    )
    environment = {name: value for name, value in os.environ.items() if name != "ORT_DISABLE_TELEMETRY"}
    root = Path(__file__).parents[3]
    assert subprocess.check_output([sys.executable, "-c", spy], env=environment, cwd=root, text=True).split() == ["1"]
