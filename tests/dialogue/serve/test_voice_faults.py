"""A running server whose voice freezes, or whose recordings are replaced by something else."""

import asyncio
import shutil
import signal
import sys
from pathlib import Path

import psutil
import pytest

from benchmarks.phones import AsteriskPhone, Server, until
from dialogue.cli import main

needs_signals = pytest.mark.skipif(sys.platform == "win32", reason="Windows lacks these signals")
ORDER = """\
name: order
slots: {order: {type: number}}
subtasks: {order: {prompt: "How many?", phrases: ["{order}"]}}
prompts: {review: "Right?", read-back: "{order}."}
"""


@needs_signals
def test_a_call_goes_on_when_piper_freezes(voice_model, tmp_path):
    async def call():
        async with AsteriskPhone(server.audiosocket_port) as phone:
            await phone.prompt()
            (piper,) = psutil.Process(server.workers[0]).children()
            piper.suspend()
            await phone.press("731#")  # no caller's number is in the cache
            server_log = asyncio.to_thread(server.event, "message", level="warning")
            assert "it froze" in (await server_log)["message"]
            heard = len(phone.heard)
            await until(lambda: phone.ended or len(phone.heard) > heard)
            assert not phone.ended and not piper.is_running()

    (tmp_path / "order.yaml").write_text(ORDER)
    with Server(tmp_path / "order.yaml", "--workers", 1, "--db", tmp_path / "db", "--voice", voice_model) as server:
        asyncio.run(call())


@needs_signals
def test_a_recording_that_is_not_audio_is_refused_by_a_reload_and_at_the_start(trip, tmp_path, capsys):
    task, recording = Path(shutil.copy(trip, tmp_path)), tmp_path / "recordings" / "ask-where.wav"

    async def call():
        async with AsteriskPhone(server.audiosocket_port) as phone:
            await phone.prompt_begins()
            assert phone.heard and not phone.ended

    with Server(task, "--workers", 1, "--db", tmp_path / "forms.db") as server:
        recording.parent.mkdir()
        recording.write_text("<html>Not found</html>")
        server.process.send_signal(signal.SIGHUP)
        assert str(recording) in server.event("reload-refused")["message"]
        asyncio.run(call())
    assert main(["serve", str(task), "--workers", "1", "--port", "0", "--db", str(tmp_path / "forms.db")]) == 2
    assert str(recording) in capsys.readouterr().err
