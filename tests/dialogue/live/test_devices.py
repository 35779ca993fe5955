import json
import sys
from types import SimpleNamespace

import numpy as np
import pytest
import soxr

from dialogue.cli import main
from dialogue.live.devices import Microphone
from recognizer.audio.samples import RATE
from recognizer.base.errors import PhrasewiseError


class PortAudioError(Exception):
    pass


def device(name, channels, rate):
    return {"name": name, "max_input_channels": channels, "default_samplerate": float(rate)}


@pytest.fixture
def card(monkeypatch):
    """In the place of sounddevice: devices that open only at their own rate and channels."""
    devices = [device("Speakers", 0, 44100), device("Headset", 1, 16000), device("USB Audio 1", 2, 48000)]

    def open_stream(device, samplerate, channels, callback, **_):
        if (samplerate, channels) != (devices[device]["default_samplerate"], devices[device]["max_input_channels"]):
            raise PortAudioError("Invalid sample rate")
        card.deliver = callback
        return SimpleNamespace(start=lambda: None, close=lambda: None)

    card = SimpleNamespace(
        query_devices=lambda: devices,
        default=SimpleNamespace(device=[2, 0]),
        InputStream=open_stream,
        PortAudioError=PortAudioError,
    )
    monkeypatch.setitem(sys.modules, "sounddevice", card)
    return card


def test_a_microphone_that_offers_only_48_khz_stereo(card, dialogue, speak):
    microphone = Microphone()
    stereo = np.outer(soxr.resample(speak("to Denver"), RATE, 48000), [1, 1])
    for block in np.array_split(stereo, 50):
        card.deliver(block, len(block), None, None)
    assert dialogue.understand(microphone.read()).slots == {"city": "Denver"}


@pytest.mark.parametrize(("wanted", "name"), [("1", "Headset"), ("usb", "USB Audio 1"), (None, "USB Audio 1")])
def test_choosing_a_device(card, wanted, name):
    assert Microphone(wanted).device.name == name


@pytest.mark.parametrize("wanted", ["0", "Speakers", "9"])
def test_a_device_that_is_no_microphone(card, wanted):
    with pytest.raises(PhrasewiseError, match="phrasewise devices"):
        Microphone(wanted)


def test_the_list_of_devices(card, capsys):
    assert main(["devices"]) == 0
    assert capsys.readouterr().out.splitlines() == [
        "  1  Headset  (16000 Hz, mono)",
        "  2  USB Audio 1  (48000 Hz, 2 channels, the default)",
    ]
    assert main(["devices", "--json"]) == 0
    assert [json.loads(line)["number"] for line in capsys.readouterr().out.splitlines()] == [1, 2]


def test_no_input_device(card, capsys):
    card.query_devices()[1:] = []
    assert main(["devices"]) == 2
    assert "no microphone was found" in capsys.readouterr().err


def test_a_stream_that_does_not_start_is_closed(card):
    def fail():
        raise PortAudioError("Device unavailable")

    closed = []
    card.InputStream = lambda **_: SimpleNamespace(start=fail, close=lambda: closed.append(True))
    with pytest.raises(PhrasewiseError, match="Device unavailable"):
        Microphone()
    assert closed == [True, True]
