import asyncio
import json
import os
import signal
import socket
from contextlib import asynccontextmanager

import aiohttp
import pytest

from benchmarks.phones import AsteriskPhone, Server, TwilioPhone, until
from dialogue.cli import main
from dialogue.storage import FormStore

posix_only = pytest.mark.skipif(os.name != "posix", reason="it sends signals")
START = json.dumps({"event": "start", "streamSid": "MZ1", "start": {"callSid": "CA1"}})


@asynccontextmanager
async def connected(server, path):
    async with aiohttp.ClientSession() as session, session.ws_connect(server.url + path) as socket:
        yield socket


@asynccontextmanager
async def typist(server):
    """`await turn(text)` gives the next `form` or `end` message."""

    async def turn(text=None):
        await page.send_json({"type": "start"} if text is None else {"type": "text", "text": text})
        while (message := await page.receive_json(timeout=60))["type"] != "form":
            said.append(message.get("key"))
        return await page.receive_json() if "saved" in said else message

    async with connected(server, "call") as page:
        said = []
        await turn()
        yield turn


async def book(turn):
    return [await turn(text) for text in ("Denver", "7391", "yes")][-1]["code"]


@pytest.mark.parametrize(
    ("path", "messages"),
    [
        ("twilio/stream", ["{"]),
        ("twilio/stream", [b"\0\1"]),
        ("twilio/stream", [START, "[" * 30_000]),
        ("twilio/stream", [START, '{"event": "media", "media": {"payload": "?!"}}']),
        ("twilio/stream", [START, '{"event": "dtmf", "dtmf": []}']),
        ("twilio/stream", [START, " " * 70_000]),
        ("call", ['{"type": "start", "rate": 1}']),
        ("call", ['{"type": "start", "rate": 16000}', b"odd"]),
        ("call", ['{"type": "start"}', '{"type": "text", "text": 7}']),
    ],
    ids=lambda value: str(value)[-30:],
)
def test_a_malformed_message_ends_only_its_own_call(server, path, messages):
    async def calls():
        async with typist(server) as turn, connected(server, path) as bad:
            for message in messages:
                await (bad.send_bytes if isinstance(message, bytes) else bad.send_str)(message)
            async for _ in bad:
                pass
            return bad.close_code, await book(turn)

    close_code, code = asyncio.run(asyncio.wait_for(calls(), 60))
    assert close_code != 1000 and code
    assert not [event for event in server.events if event["level"] == "error"]


def test_broken_frames_and_a_caller_who_vanishes(server):
    async def calls():
        async with typist(server) as turn, AsteriskPhone(server.audiosocket_port) as odd:
            odd.write(0x7E, b"a kind of frame from the future")
            await odd.prompt_begins()
            odd.write(0x10, b"odd")
            await until(lambda: odd.ended)
            async with AsteriskPhone(server.audiosocket_port) as gone:
                await gone.prompt_begins()
            return odd, gone, await book(turn)

    with socket.create_connection(("127.0.0.1", server.audiosocket_port), 60) as stranger:
        stranger.sendall(b"GET / HTTP/1.1\r\n\r\n")
        assert stranger.recv(9) == b"\0\0\0"
    odd, gone, code = asyncio.run(calls())
    assert code and server.event("call-ended", call=server.call_name(odd))["reason"].startswith("malformed")
    assert server.event("call-ended", call=server.call_name(gone))["status"] == "incomplete"


def test_the_limits_on_calls_idle_time_and_length(start, fetch):
    async def calls():
        async with TwilioPhone(f"{server.url}twilio/stream", hasty=True) as long, connected(server, "call") as idle:
            await idle.send_json({"type": "start"})
            assert fetch(f"{server.url}health") == (503, '{"status": "full"}')
            assert "<Reject" in fetch(f"{server.url}twilio/voice")[1]
            assert fetch(f"{server.url}call")[0] == 503
            async with AsteriskPhone(server.audiosocket_port) as refused:
                await until(lambda: refused.ended)
            await until(lambda: long.ended)
        assert refused.kinds == {0}

    with start("--max-calls", 2, "--idle-seconds", 3, "--max-call-seconds", 5) as server:
        asyncio.run(calls())
        assert server.event("call-ended", reason="idle") and server.event("call-too-long")
        assert fetch(f"{server.url}health")[0] == 200


def test_a_hook_that_hangs_holds_up_only_its_own_call(start, tmp_path):
    hooks = "import time\ndef check(slot, form):\n    if form['city'] == 'Boston':\n        time.sleep(3600)\n"
    (tmp_path / "hooks.py").write_text(hooks)

    async def calls():
        async with typist(server) as stuck, typist(server) as other:
            waiting = asyncio.create_task(stuck("Boston"))
            code = await book(other)
            return code, waiting.done(), await waiting

    with start("--hooks", tmp_path / "hooks.py") as server:
        code, was_done, form = asyncio.run(calls())
        assert code and not was_done and form["rows"][0]["value"] == ""
        assert "gave no answer" in server.event("message", level="error")["message"]


@posix_only
def test_sigterm_lets_a_call_finish_and_frees_the_ports(start, fetch, tmp_path):
    async def call():
        async with typist(server) as turn:
            server.process.terminate()
            server.event("stopping")
            port = server.event("listening")["port"]
            with start("--port", port, "--audiosocket-port", server.audiosocket_port):
                assert fetch(f"{server.url}health")[0] == 200
            return await book(turn)

    with start() as server:
        code = asyncio.run(call())
        assert server.process.wait(60) == 0
    assert [form.code for form in FormStore(tmp_path / "forms.db").forms()] == [code]


@posix_only
def test_a_worker_that_is_killed_is_replaced_and_loses_no_form(start, tmp_path):
    async def call():
        async with typist(server) as turn:
            return await book(turn)

    with start() as server:
        codes = [asyncio.run(call())]
        os.kill(server.workers[0], signal.SIGKILL)
        server.event("worker-replaced")
        codes.append(asyncio.run(call()))
    assert [form.code for form in FormStore(tmp_path / "forms.db").forms()] == codes


def test_with_no_synthesizer_it_says_so_at_the_start(trip, tmp_path):
    with Server(trip, "--workers", 1, "--db", tmp_path / "forms.db", variables={"PATH": str(tmp_path)}) as server:
        assert "no speech synthesizer" in server.event("warning")["message"]


def test_faults_at_the_start_are_plain_messages(server, trip, tmp_path, capsys):
    (tmp_path / "hooks.py").write_text("def check(:\n")
    for flags, cause in [
        (["--port", server.audiosocket_port], "cannot listen"),
        (["--port", 0, "--hooks", tmp_path / "hooks.py"], "hooks.py:1: the hooks cannot be loaded"),
        (["--port", 0, "--voice", "no-such-program {output}"], "not installed"),
    ]:
        assert main(["serve", str(trip), "--workers", "1", *map(str, flags)]) == 2
        assert cause in capsys.readouterr().err
