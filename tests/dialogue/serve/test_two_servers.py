"""Two servers behind a real HAProxy, which save to one real PostgreSQL. All are started here, on loopback."""

import asyncio
import os
import re
import shutil
import socket
import subprocess
import tempfile
import time
from collections import Counter
from contextlib import ExitStack, suppress
from pathlib import Path

import aiohttp
import pytest

from benchmarks.phones import Server
from dialogue.cli import main
from dialogue.storage import FormStore
from dialogue.storage.endings import has_ending, note_ending

HAPROXY = shutil.which("haproxy", path=f"{os.environ['PATH']}{os.pathsep}/usr/sbin")
MANUAL = Path(__file__).parents[3] / "docs" / "serve.md"
CALLS, LINES = 120, 8
TASK = "name: ticket\nslots: {n: {type: digits, length: 3}}\nsubtasks: {n: {prompt: Which, phrases: ['{n}']}}"


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@pytest.fixture(scope="module")
def postgres():
    pytest.importorskip("psycopg")
    programs = next((path.parent for path in Path("/usr/lib/postgresql").glob("*/bin/initdb")), None)
    if not programs:
        pytest.skip("PostgreSQL is not installed")
    port, user = free_port(), "postgres" if os.geteuid() == 0 else None  # it refuses to run as root
    with tempfile.TemporaryDirectory() as folder:
        if user:
            shutil.chown(folder, user)

        def run(program, *flags):
            subprocess.run(
                [programs / program, "-D", "data", *flags], cwd=folder, user=user, check=True, stdout=subprocess.DEVNULL
            )

        run("initdb", "--auth=trust", "--username=tester", "--no-sync")
        run("pg_ctl", "start", "-w", "-l", "log", "-o", f"-h 127.0.0.1 -p {port} -k ''")
        try:
            yield f"postgresql://tester:unused@127.0.0.1:{port}/postgres"
        finally:
            run("pg_ctl", "stop", "-m", "immediate")


def test_forms_are_listed_from_postgres_and_one_key_is_one_form(postgres, capsys):
    store = FormStore(postgres)
    codes = {store.save("car", {"city": "Zürich", "extras": ["a", "b"]}, "key") for _ in range(2)}
    assert main(["forms", "car", "--db", postgres, "--json"]) == 0
    out, _ = capsys.readouterr()
    assert len(codes) == len(out.splitlines()) == 1 and codes.pop() in out


def test_a_calls_forms_and_its_ending_are_found_in_postgres(postgres):
    store = FormStore(postgres)
    codes = [store.save("bill", {"payee": payee}, None, "pending", "CA7") for payee in ("water", "gas")]
    store.mark_sent(codes[0], "P1")
    note_ending(store, "CA7")
    found = [(form.code, form.delivery, form.their_code) for form in store.forms_of_call("CA7")]
    assert found == [(codes[0], "sent", "P1"), (codes[1], "pending", None)]
    assert has_ending(store, "CA7") and not has_ending(store, "CA8") and store.forms_of_call("CA8") == []


def test_a_database_that_is_down_is_named_without_its_password(capsys):
    pytest.importorskip("psycopg")
    assert main(["forms", "--db", f"postgresql://me:hush@127.0.0.1:{free_port()}/forms"]) == 2
    message = capsys.readouterr().err
    assert "cannot be reached" in message and "hush" not in message


@pytest.mark.skipif(not HAPROXY, reason="HAProxy is not installed")
def test_with_one_server_killed_no_confirmed_form_is_lost_or_saved_twice(postgres, tmp_path, fetch):
    (tmp_path / "task.yaml").write_text(TASK)
    numbers, codes, port = iter(range(100, 100 + CALLS)), {}, free_port()

    async def line(session):
        for number in numbers:
            if number == 100 + CALLS // 3:
                servers[0].process.kill()
            with suppress(aiohttp.ClientError, OSError):
                async with session.ws_connect(f"http://127.0.0.1:{port}/call") as page:
                    for message in (
                        {"type": "start"},
                        {"type": "text", "text": str(number)},
                        {"type": "text", "text": "yes"},
                    ):
                        await page.send_json(message)
                    async for message in page:
                        if message.type is aiohttp.WSMsgType.TEXT and message.json()["type"] == "end":
                            codes[message.json()["code"]] = str(number)

    async def calls():
        async with aiohttp.ClientSession() as session:
            await asyncio.wait_for(asyncio.gather(*(line(session) for _ in range(LINES))), 300)

    with ExitStack() as stack:
        started = [Server(tmp_path / "task.yaml", "--workers", 1, "--db", postgres) for _ in range(2)]
        servers = [stack.enter_context(server) for server in started]
        config = MANUAL.read_text(encoding="utf-8").partition("```haproxy\n")[2].partition("```")[0]
        config = config.replace(":443 ssl crt /etc/haproxy/voice.pem", f"127.0.0.1:{port}")
        for address, server in zip(("192.0.2.11:8080", "192.0.2.12:8080"), servers, strict=True):
            config = config.replace(address, server.url.split("/")[2])
        assert re.findall(r"(?:bind|server \w+) (\S*):\d+", config) == ["127.0.0.1"] * 3
        (tmp_path / "haproxy.cfg").write_text(f"global\n  maxconn 100\n{config}")
        stack.callback(stack.enter_context(subprocess.Popen([HAPROXY, "-db", "-f", tmp_path / "haproxy.cfg"])).kill)
        for _ in range(600):
            with suppress(OSError):
                if fetch(f"http://127.0.0.1:{port}/health")[0] == 200:
                    break
            time.sleep(0.1)
        asyncio.run(calls())
        assert all(server.event("call-ended", status="complete") for server in servers)

    saved = {form.code: form.slots["n"] for form in FormStore(postgres).forms() if form.task == "ticket"}
    assert codes.items() <= saved.items()
    assert set(Counter(saved.values()).values()) == {1}
    assert len(codes) >= CALLS - 2 * LINES
