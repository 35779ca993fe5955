"""`phrasewise serve` under load, on loopback, with real recordings. It reads memory from /proc, so it needs Linux.

    python -m benchmarks.load [--calls 40 60] [--seconds 60] [--against COMMIT] [--own-choices] [--many 1000] [--cold]

So many simulated Asterisk lines call at once, again and again. Each hears the question out, says one of the coffee
orders at the pace of speech, hears the reply, and answers with a real "yes" until the call ends. The delay is from the
sending of the audio in which the server finds the endpoint to the arrival of the reply's first sound. The callers run
on the same cores as the server. `--many` then makes short calls as fast as they can be served, to watch the memory.
`--cold` empties the voice's cache first, and does not wait for it to be filled.

`--against` runs an earlier release on the same calls. `--own-choices` runs this one again, with a hook that gives each
call a list of its own. Both end with the ratios.
"""

import argparse
import asyncio
import gc
import os
import random
import re
import shutil
import tempfile
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import cycle
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks import corpora
from benchmarks.corpora import Row, read_rows
from benchmarks.phones import FRAME_S, AsteriskPhone, Server, TwilioPhone, until
from dialogue.api import Dialogue, Heard, Service
from dialogue.live.voice_files import DEFAULT_VOICE, fetched_voice
from dialogue.serve.waiting import gathering_loop
from recognizer.audio.files import read_audio
from recognizer.audio.samples import Samples, as_pcm, at_rate
from recognizer.base.cache import cache_dir

TICKS = os.sysconf("SC_CLK_TCK")  # in a second
MOST_TURNS = 3
ORDERS = 100  # recordings that are used
HASTY_LINES = 6
OWN_CHOICES = """
import random
from recognizer.lexicon.common import COMMON_WORDS

WORDS = [word for word in COMMON_WORDS.read_text().split() if len(word) > 8 and word.isalpha()]


def choices(slot, form):
    return [*{drinks}, *random.Random(form.call["id"]).sample(WORDS, 5)] if slot == "drink" else None
"""


class Speech(NamedTuple):
    orders: Sequence[Samples]
    yeses: Sequence[Samples]
    expected: Sequence[object]  # of each order, with nothing else going on


class Figures(NamedTuple):
    high_ms: float  # the 95th percentile of the delay
    turn_ms: float  # the workers' CPU time, for each turn


def memory_mb(server: Server) -> float:
    """Resident, of all the server's processes."""
    statuses = [
        Path(f"/proc/{pid}/status").read_text() for pid in (server.process.pid, *server.workers, *voices(server))
    ]
    return sum(int(re.findall(r"VmRSS:\s+(\d+)", status)[0]) for status in statuses) / 1024


def cpu_s(server: Server) -> dict[str, float]:
    """So far, by the part that has spent it."""

    def spent(pids: Iterable[object]) -> float:
        fields = [Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split() for pid in pids]
        return sum(int(ticks) for each in fields for ticks in each[11:13]) / TICKS

    return {"workers": spent(server.workers), "voice": spent(voices(server)), "simulated callers": time.process_time()}


def voices(server: Server) -> list[str]:
    threads = (thread for pid in server.workers for thread in Path(f"/proc/{pid}/task").glob("*/children"))
    with suppress(OSError):  # a thread has just ended
        return [pid for thread in threads for pid in thread.read_text().split()]
    return voices(server)


def core_ticks() -> np.ndarray:
    """So far: those at work, those idle, and those that a virtual machine's host gave to others."""
    user, nice, system, idle, io, irq, soft_irq, stolen = map(int, Path("/proc/stat").read_text().split()[1:9])
    return np.array([user + nice + system + irq + soft_irq, idle + io, stolen])


def alone(service: Service, order: Samples) -> object:
    """What the same audio gives with nothing else going on."""
    call = Dialogue(service, db=":memory:")
    call.start()
    stream = bytes(8000) + as_pcm(at_rate(order, 8000)) + bytes(160_000)
    actions = next(found for at in range(0, len(stream), 640) if (found := call.audio(stream[at : at + 640], 8000)))
    return next(action.understanding.slots for action in actions if isinstance(action, Heard))


async def at_once(
    server: Server, lines: int, seconds: float, orders: Sequence[Samples], yeses: Iterator[Samples]
) -> tuple[list[tuple[AsteriskPhone, int]], float]:
    """The calls that were made, each with its order's number, and the most memory that was in use."""
    calls, numbers, end, peak = [], cycle(range(len(orders))), time.monotonic() + seconds, 0.0

    async def line(delay_s: float) -> None:
        nonlocal peak
        await asyncio.sleep(delay_s)
        while time.monotonic() < end:
            number = next(numbers)
            async with AsteriskPhone(server.audiosocket_port) as phone:
                await phone.prompt()
                for turn in range(MOST_TURNS):
                    phone.say(next(yeses) if turn else orders[number])
                    await phone.prompt()
                peak = max(peak, memory_mb(server)) if number % 10 == 0 else peak
            calls.append((phone, number))

    chance = random.Random(0)
    await asyncio.gather(*(line(chance.uniform(0, 15)) for _ in range(lines)))
    return calls, peak


def turns(server: Server, phone: AsteriskPhone) -> list[Row]:
    name = server.call_name(phone)
    return [row for row in server.events if row["event"] == "turn" and row["call"] == name]


def breaks(server: Server, phone: AsteriskPhone) -> int:
    """How often a prompt's sound ran out before its next piece was ready."""
    return phone.stalls + max(len(phone.prompts_began) - 1 - len(turns(server, phone)), 0)


def delays_ms(server: Server, phone: AsteriskPhone) -> Iterator[float]:
    for turn in turns(server, phone):
        sent = phone.sent_at[round(turn["audio_s"] / FRAME_S) - 1]
        if replies := [began for began in phone.prompts_began if began > sent]:
            yield 1000 * (replies[0] - sent)


async def many(server: Server, count: int, orders: Sequence[Samples]) -> list[float]:
    """The memory after each tenth of the calls."""
    numbers, memory = iter(range(1, count + 1)), []

    async def line() -> None:
        for number in numbers:
            async with TwilioPhone(f"{server.url}twilio/stream", hasty=True) as phone:
                await phone.prompt()
                await phone.blurt(np.trim_zeros(orders[number % len(orders)]))
                await phone.prompt()
                await phone.press("1")
                await until(lambda: phone.ended or len(phone.prompts_began) > 2)
            if number % max(count // 10, 1) == 0:
                memory.append(memory_mb(server))

    await asyncio.gather(*(line() for _ in range(HASTY_LINES)))
    return memory


def first_slots(folder: Path) -> dict[str, object]:
    """By call. One whose caller gave up during a broken greeting has none."""
    return {row["speaker"]: row["slots"] for row in reversed(read_rows(folder / "manifest.jsonl"))}


def loaded(server: Server, lines: int, seconds: float, speech: Speech, recordings: Path) -> Figures:
    """One run, whose line it prints."""
    before, used, idle = core_ticks(), cpu_s(server), memory_mb(server)
    with asyncio.Runner(loop_factory=gathering_loop) as runner:  # which leaves more of the cores to the server
        calls, peak = runner.run(at_once(server, lines, seconds, speech.orders, cycle(speech.yeses)))
    ticks, spent = core_ticks() - before, {part: now - used[part] for part, now in cpu_s(server).items()}
    busy, _, stolen = ticks / ticks.sum()
    taken = {row["their_id"] for row in server.events if row["event"] == "call-started"}
    made, calls = len(calls), [(phone, number) for phone, number in calls if phone.id in taken]
    delays, heard = [ms for phone, _ in calls for ms in delays_ms(server, phone)], first_slots(recordings)
    same = sum(heard.get(server.call_name(phone)) == speech.expected[number] for phone, number in calls)
    figures = Figures(float(np.percentile(delays, 95)), 1000 * spent["workers"] / len(delays))
    print(
        f"{lines} at once: {len(delays)} replies, median {np.median(delays):.0f} ms, "
        f"95th percentile {figures.high_ms:.0f} ms; {figures.turn_ms:.0f} ms of CPU a turn; "
        f"{sum(breaks(server, phone) for phone, _ in calls)} breaks in prompts; "
        f"{same} of {len(calls)} orders as alone; {made - len(calls)} calls turned away; "
        f"{(peak - idle) / lines:.1f} MB a call; cores {busy:.0%} busy, {stolen:.0%} stolen; "
        + ", ".join(f"{part} {each / (ticks.sum() / TICKS):.0%}" for part, each in spent.items()),
        flush=True,
    )
    return figures


def served(task: str, speech: Speech, args: argparse.Namespace, checkout: Path, hooks: str = "") -> list[Figures]:
    """Those of each run, on one server."""
    if args.cold:
        shutil.rmtree(cache_dir() / "voice", ignore_errors=True)
    with tempfile.TemporaryDirectory() as scratch:
        folder, most = Path(scratch), max([*args.calls, HASTY_LINES]) + 10
        flags = ["--db", folder / "forms.db", "--record", folder, "--max-calls", most]
        if hooks:
            (folder / "hooks.py").write_text(hooks, encoding="utf-8")
            flags += ["--hooks", folder / "hooks.py"]
        with Server(task, *flags, "--voice", fetched_voice(DEFAULT_VOICE), checkout=checkout) as server:
            if not args.cold:
                server.event("voice-ready")
                asyncio.run(many(server, 2 * HASTY_LINES, speech.orders))
            print(f"{len(server.workers)} workers, {memory_mb(server):.0f} MB after the first calls")
            figures = [loaded(server, lines, args.seconds, speech, folder) for lines in args.calls]
            if args.many:
                memory = asyncio.run(many(server, args.many, speech.orders))
                print(f"MB after each tenth of {args.many} calls: {' '.join(f'{mb:.0f}' for mb in memory)}")
                print(f"last over first: {memory[-1] / memory[0]:.2f}")
    return figures


def print_ratios(what: str, calls: Sequence[int], these: Sequence[Figures], those: Sequence[Figures]) -> None:
    for lines, this, that in zip(calls, these, those, strict=True):
        delay, cpu = this.high_ms / that.high_ms, this.turn_ms / that.turn_ms
        print(f"{what}, {lines} at once: {delay:.2f} of the delay, {cpu:.2f} of the CPU time")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--calls", type=int, nargs="*", default=[60], help="at once; a run for each number")
    parser.add_argument("--seconds", type=float, default=60, help="in which each run starts new calls")
    parser.add_argument("--against", metavar="COMMIT", help="an earlier release")
    parser.add_argument("--own-choices", action="store_true", help="run again, with a list for each call")
    parser.add_argument("--many", type=int, default=0, metavar="N", help="short calls, to watch the memory")
    parser.add_argument("--cold", action="store_true", help="start with no prompts in the voice's cache")
    corpora.add_arguments(parser)
    args = parser.parse_args()
    task, manifest = corpora.prepare("order", args.corpora, args.work)
    orders = [read_audio(row["audio"]) for row in read_rows(manifest)[:ORDERS]]
    words = read_rows(corpora.prepare("words", args.corpora, args.work)[1])
    yeses = [read_audio(row["audio"]) for row in words if "yes" in row["slots"].values()]
    service = Service(task)
    speech = Speech(orders, yeses, [alone(service, order) for order in orders] if args.calls else [])
    gc.disable()  # a pause of the callers' own would be counted as the server's

    now = served(task, speech, args, corpora.CHECKOUT)
    if args.against:
        earlier = served(task, speech, args, corpora.release(args.against, args.work.resolve()))
        print_ratios(f"against {args.against}", args.calls, now, earlier)
    if args.own_choices:
        hooks = OWN_CHOICES.format(drinks=list(service.task.slots["drink"].values))
        print_ratios("with own choices", args.calls, served(task, speech, args, corpora.CHECKOUT, hooks), now)


if __name__ == "__main__":
    main()
