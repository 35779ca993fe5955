"""A stream that fails, an address that cannot work, a process that is killed, and a database that is damaged."""

import asyncio
import json
import os
import signal
import sqlite3
import time
from contextlib import closing
from urllib.parse import urlencode
from xml.etree import ElementTree

import aiohttp
import pytest

from benchmarks.phones import AsteriskPhone, TwilioPhone, until
from dialogue.cli import main
from dialogue.storage import FormStore

# The back end takes the form, and then hangs for as long as the file `taken` is there.
HANGING_HOOKS = """\
import pathlib, time
import dialogue.owner.hooks
dialogue.owner.hooks.TIMEOUT_S = 120
def submit(form):
    (taken := pathlib.Path(__file__).with_name("taken")).write_text(form.key)
    while taken.exists():
        time.sleep(0.02)
"""


@pytest.fixture
def after(fetch):
    """`after(server, id)`: the verb that Twilio gets when a stream is over and the caller is still on the line."""

    def after(server, id):
        fields = urlencode({"CallSid": id, "CallStatus": "in-progress"}).encode()
        return ElementTree.fromstring(fetch(f"{server.url}twilio/after", fields)[1])[0]

    return after


def twilio_call(server, last_act):
    """Keys in a city, and then does `last_act(phone)`."""

    async def call():
        async with TwilioPhone(f"{server.url}twilio/stream", hasty=True) as phone:
            await phone.prompt()
            await phone.press("2")
            await phone.prompt()
            await last_act(phone)
        return phone

    phone = asyncio.run(call())
    return phone.id, server.event("call-ended", call=server.call_name(phone))


async def vanish(phone):
    await asyncio.sleep(0)


async def garble(phone):
    await phone.send("media", payload="?!")
    await until(lambda: phone.ended)


async def stop(phone):
    await phone.send("stop")
    await until(lambda: phone.ended)


async def finish(phone):
    await phone.press("7391#")
    while not phone.ended:  # a yes that falls into a gap of the read-back does not count
        await phone.prompt()
        if not phone.ended:
            await phone.press("1")


def test_a_stream_that_never_opens_leads_to_a_person(server, after):
    assert after(server, "CA-never-streamed").tag == "Dial"


@pytest.mark.parametrize("failure", [vanish, garble])
def test_a_stream_that_fails_in_mid_call_leads_to_a_person_with_the_form(server, after, fetch, failure):
    id, ended = twilio_call(server, failure)
    assert ended["reason"] and after(server, id).tag == "Dial"
    assert json.loads(fetch(f"{server.url}calls/{id}/slots")[1])["slots"] == {"city": "Denver"}


def test_a_caller_who_hangs_up_is_no_transfer(server, fetch):
    id, ended = twilio_call(server, stop)
    assert "reason" not in ended and fetch(f"{server.url}calls/{id}") == (200, "ended")


def test_every_server_knows_that_a_call_was_finished_and_dials_a_sips_address(server, start, trip, after, fetch):
    id, ended = twilio_call(server, finish)
    assert (ended["status"], ended.get("reason"), after(server, id).tag) == ("complete", None, "Hangup")
    with start("--db", trip.with_name("forms.db"), "--transfer-to", "sips:desk@pbx.example.com") as other:
        assert after(other, id).tag == "Hangup"
        assert [fetch(f"{each.url}calls/{id}/slots")[0] for each in (server, other)] == [404, 404]
        assert after(other, "CA-unknown").findtext("Sip") == "sips:desk@pbx.example.com"


def test_an_audiosocket_call_that_we_give_up_leads_to_a_person(server, fetch):
    async def call():
        async with AsteriskPhone(server.audiosocket_port) as phone:
            await phone.prompt_begins()
            phone.write(0x10, b"odd")
            await until(lambda: phone.ended)
        return phone

    assert fetch(f"{server.url}calls/{asyncio.run(call()).id}") == (200, "transferred")


def kill_during_submit(server, folder, process):
    async def call():
        async with TwilioPhone(f"{server.url}twilio/stream", hasty=True) as phone:
            await phone.prompt()
            await phone.press("2")
            await phone.prompt()
            keying = asyncio.create_task(finish(phone))
            await until(lambda: (folder / "taken").exists() and (folder / "taken").read_text())
            keying.cancel()
            os.kill(process, signal.SIGKILL)
            await until(lambda: phone.ended)
        return phone.id

    return asyncio.run(call())


@pytest.mark.skipif(os.name != "posix", reason="it sends signals")
@pytest.mark.parametrize("killed", ["worker", "server"])
def test_a_kill_during_submit_leaves_the_form_and_its_state_for_the_person(start, fetch, after, tmp_path, killed):
    def handover(server):
        status, text = fetch(f"{server.url}calls/{id}/slots")
        assert status == 200 and after(server, id).tag == "Dial"
        return json.loads(text)

    (tmp_path / "hooks.py").write_text(HANGING_HOOKS)
    flags, store = ("--hooks", tmp_path / "hooks.py", "--transfer-to", "+16175550142"), FormStore(tmp_path / "forms.db")
    with start(*flags) as server:
        id = kill_during_submit(server, tmp_path, server.workers[0] if killed == "worker" else server.process.pid)
        told = [handover(server)] if killed == "worker" else []
    with start(*flags) as other:
        told.append(handover(other))
    (saved,) = store.forms()
    for details in told:
        (form,) = details["forms"]
        assert details["call"]["id"] == id and details["slots"] == form["slots"] == {"city": "Denver"}
        assert (form["code"], form["delivery"]) == (saved.code, "pending")
        assert form["key"] == (tmp_path / "taken").read_text()


@pytest.mark.skipif(os.name != "posix", reason="it sends signals")
def test_the_answers_so_far_outlast_a_worker_and_reach_the_other_servers(start, fetch, tmp_path):
    async def call():
        async with AsteriskPhone(server.audiosocket_port) as phone:
            for keys in ("2", "7391#"):
                await phone.prompt()
                await phone.press(keys)
            await phone.prompt()
            os.kill(server.workers[0], signal.SIGKILL)
            await until(lambda: phone.ended)
        return phone.id

    with start() as server:
        id = asyncio.run(call())
        expected = {"call": {"id": id}, "slots": {"city": "Denver"}}
        assert json.loads(fetch(f"{server.url}calls/{id}/slots")[1]) == expected
        asyncio.run(until(lambda: FormStore(tmp_path / "forms.db").transfer(id) == expected))
        (tmp_path / "forms.db").write_bytes(b"this is no database" * 100)
        assert json.loads(fetch(f"{server.url}calls/{id}/slots")[1]) == expected | {"forms": None}


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--public-url http://voice.example.com --token t", "must start with https://"),
        ("--transfer-to desk@pbx.example.com", "sip:desk@example.com"),
        ("--transfer-to tel:+16175550142", "neither a number"),
    ],
)
def test_an_address_that_cannot_work_is_refused_at_the_start(flags, cause, capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["serve", "no-such-task", *flags.split()])
    assert cause in capsys.readouterr().err


def test_damage_among_the_forms_is_a_fault_and_fails_the_health_check(start, fetch, tmp_path):
    async def book():
        async with aiohttp.ClientSession() as session, session.ws_connect(f"{server.url}call") as page:
            await page.send_json({"type": "start"})
            for text in ("Denver", "7391", "yes"):
                await page.send_json({"type": "text", "text": text})
            while (await page.receive_json(timeout=60)).get("key") != "save-failed":
                pass

    def health_becomes(status):
        deadline = time.monotonic() + 60
        while fetch(f"{server.url}health")[0] != status and time.monotonic() < deadline:
            time.sleep(0.1)
        return fetch(f"{server.url}health")[0] == status

    path = tmp_path / "forms.db"
    FormStore(path).save("trip", {"city": "Boston"})
    with closing(sqlite3.connect(path)) as db:
        (size,) = db.execute("PRAGMA page_size").fetchone()
        (page,) = db.execute("SELECT rootpage FROM sqlite_master WHERE name = 'forms'").fetchone()
    with start() as server:
        assert health_becomes(200)
        backup = path.read_bytes()
        path.write_bytes(backup[: (page - 1) * size] + b"\xff" * size + backup[page * size :])
        asyncio.run(book())
        assert "damaged" in server.event("fault", level="error", call=server.event("call-started")["call"])["message"]
        assert health_becomes(503)
        path.write_bytes(backup)
        assert health_becomes(200)
