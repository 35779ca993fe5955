"""The real sounddevice path, against a PulseAudio server of the test's own. Its null sink is loudspeaker and
microphone in one, so the program hears all that it says, at full volume."""

import ctypes.util
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pytest

from recognizer.audio.files import read_audio, write_audio

APP = Path(__file__).parents[3] / "app.py"


@pytest.fixture
def sound_server():
    """The environment in which programs find the server, and no other."""
    if not (all(map(shutil.which, ("pulseaudio", "paplay"))) and ctypes.util.find_library("portaudio")):
        pytest.skip("needs pulseaudio, pulseaudio-utils, libportaudio2 and libasound2-plugins")
    with tempfile.TemporaryDirectory() as folder:  # short, because it holds a socket
        socket = Path(folder, "socket")
        env = {name: value for name, value in os.environ.items() if not name.startswith(("PULSE", "DBUS"))}
        env |= dict.fromkeys(("HOME", "XDG_RUNTIME_DIR", "XDG_CONFIG_HOME"), folder)
        env |= {"PULSE_SERVER": f"unix:{socket}", "DBUS_SESSION_BUS_ADDRESS": "disabled:"}
        modules = ["-L", f"module-native-protocol-unix socket={socket}", "-L", "module-null-sink norewinds=1"]
        with subprocess.Popen(["pulseaudio", "-n", "--exit-idle-time=-1", *modules], env=env) as server:
            try:
                while not socket.exists() and server.poll() is None:
                    time.sleep(0.05)
                devices = subprocess.run([sys.executable, APP, "devices"], env=env, capture_output=True, text=True)
                if " pulse " not in devices.stdout:
                    pytest.skip("PortAudio does not see PulseAudio: install libasound2-plugins")
                yield env
            finally:
                server.terminate()


def test_a_call_over_a_virtual_device(sound_server, trip_file, speak, tmp_path):
    """The first prompt names cities, and barge-in is on: only the caller's city may be filled."""
    task = tmp_path / "trip.yaml"
    task.write_text(trip_file.read_text().replace("  when:", "    listen: {silence_s: 30}\n  when:"))
    write_audio(tmp_path / "answer.wav", speak("to Seattle", "rms"))
    command = ["talk", task, "--device", "pulse", "--barge-in", "--json", "--record", tmp_path]
    with subprocess.Popen([sys.executable, APP, *command], env=sound_server, stdout=subprocess.PIPE) as call:
        try:
            for wanted in (True, False):  # the prompt starts, and ends
                while is_playing(sound_server) != wanted:
                    assert call.poll() is None
                    time.sleep(0.05)
            time.sleep(1)
            subprocess.run(["paplay", tmp_path / "answer.wav"], env=sound_server, check=True)
            heard = next(row["heard"] for row in map(json.loads, call.stdout) if "heard" in row)
            next(call.stdout)
        finally:
            call.kill()
    assert heard["slots"] == {"city": "Seattle"}
    assert read_audio(next(tmp_path.glob("*-01.wav"))).max() > 0.1


def is_playing(env):
    return bool(subprocess.run(["pactl", "list", "short", "sink-inputs"], env=env, capture_output=True).stdout)
