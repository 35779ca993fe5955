import asyncio
import socket
import struct

import numpy as np
import pytest

from dialogue.serve import audiosocket
from dialogue.serve.channel import Channel, Sound
from dialogue.serve.ticker import Ticker
from recognizer.audio.samples import RATE


def frame(kind, payload=b""):
    return struct.pack(">BH", kind, len(payload)) + payload


def carry(far_end, on_key=pytest.fail):
    """Runs `far_end(socket, line)` beside a line, until the line has read a hang-up. Returns the line's channel."""

    async def run():
        ours, theirs = socket.socketpair()
        line, channel = audiosocket.AudioSocket(ours, Ticker()), Channel(pytest.fail, is_telephone=False)
        channel.on_key = on_key
        with ours, theirs:
            other = asyncio.create_task(far_end(theirs, line))
            async with asyncio.timeout(60):
                async for _ in line.messages(channel):
                    pass
            await other
        return channel

    return asyncio.run(run())


@pytest.mark.parametrize("size", [701, 100_000])
def test_audio_and_keys_keep_their_order_wherever_the_stream_is_cut(size):
    sound, keys = np.arange(20 * 320, dtype="<i2"), []
    frames = [frame(0x12, each.tobytes()) for each in sound.reshape(20, -1)]
    stream = b"".join([*frames[:18], frame(0x03, b"7"), frame(0x7E, b"?"), *frames[18:], frame(0x00)])

    async def send(far, line):
        for at in range(0, len(stream), size):
            await asyncio.to_thread(far.sendall, stream[at : at + size])
            await asyncio.sleep(0.03)

    heard = []
    channel = carry(send, lambda key: keys.append((key, len(heard))))
    while not channel.is_read:
        heard.extend(channel.read() * 32768)
    assert heard == list(sound) and keys == [("7", 18 * 320)]


def test_a_far_end_that_takes_no_sound_is_given_up(monkeypatch):
    monkeypatch.setattr(audiosocket, "STALLED_S", 0.1)

    async def never_read(far, line):
        line._socket.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, 1024)
        await line.send(Sound(np.zeros(50 * RATE, np.float32)))

    with pytest.raises(TimeoutError) as raised:
        carry(never_read)
    assert raised.value.__cause__ is None  # and so it is not the test's own timeout
