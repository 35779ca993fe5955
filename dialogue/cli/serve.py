"""`phrasewise serve`: answer calls from a browser, Asterisk or Twilio."""

import argparse
import os
import re
from ipaddress import IPv4Network, IPv6Network, ip_network
from urllib.parse import urlsplit

from dialogue.cli import options
from dialogue.serve.exposure import is_loopback
from recognizer.base.errors import PhrasewiseError

EXAMPLES = """\
phrasewise serve car                           then open http://127.0.0.1:8080/
phrasewise serve bank --hooks sample --audiosocket-port 9092 --record calls
phrasewise serve bistro.yaml --public-url https://voice.example.com --twilio-token TOKEN
"""

_CALLS_PER_WORKER = 30  # that are taken by default
_LEAST_CALLS = 50
_IDLE_S, _TYPED_IDLE_S = 120, 600  # a line sends audio all the time; someone who types may be looking something up


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_task(parser)
    parser.add_argument("--host", default="127.0.0.1", help="the address to listen on (default: this machine only)")
    parser.add_argument("--port", type=_port, default=8080, help="for the page, Twilio and /health (default: 8080)")
    parser.add_argument("--audiosocket-port", type=_port, metavar="PORT", help="also take Asterisk's calls, here")
    options.add_db(parser)
    options.add_hooks(parser)
    options.add_record(parser)
    options.add_voice(parser)
    parser.add_argument("--no-barge-in", action="store_true", help="let no speech interrupt a prompt; keys still do")
    person = "the number, or the sip: or sips: address, that Twilio transfers to"
    parser.add_argument("--transfer-to", type=_destination, metavar="NUMBER", help=person)
    access = parser.add_argument_group("access from other machines")
    access.add_argument("--token", help="what clients must show (default: $PHRASEWISE_TOKEN)")
    access.add_argument(
        "--twilio-token", metavar="TOKEN", help="checks Twilio's signature (default: $TWILIO_AUTH_TOKEN)"
    )
    access.add_argument("--public-url", type=_url, metavar="URL", help="the address of a proxy in front of this server")
    peers = "an address or network that may use AudioSocket; repeat it for more"
    access.add_argument("--allow-peer", type=_network, action="append", default=[], metavar="ADDRESS", help=peers)
    limits, seconds = parser.add_argument_group("limits"), options.number(1)
    limits.add_argument("--workers", type=options.count, metavar="N", help="processes (default: one for each core)")
    calls = f"calls at once (default: {_CALLS_PER_WORKER} for each worker, and at least {_LEAST_CALLS})"
    limits.add_argument("--max-calls", type=options.count, metavar="N", help=calls)
    limits.add_argument("--max-call-seconds", type=seconds, default=900, metavar="S", help="of a call (default: 900)")
    idle = f"with no message (default: {_IDLE_S}, and {_TYPED_IDLE_S} in a typed call)"
    limits.add_argument("--idle-seconds", type=seconds, metavar="S", help=idle)
    options.add_today(parser)
    options.add_model(parser)


def run(args: argparse.Namespace) -> int:
    from dialogue.call.recording import prepare_folder
    from dialogue.serve.settings import Settings
    from dialogue.serve.supervisor import serve
    from dialogue.task.loader import load_task

    task = load_task(args.task)
    if args.db == ":memory:":
        raise PhrasewiseError("a server needs a database that lasts", hint="give --db a file, or a postgresql:// URL")
    if args.record:
        prepare_folder(args.record)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    workers = args.workers or min(cores, args.max_calls or cores)
    settings = Settings(
        task=args.task,
        host=args.host,
        port=args.port,
        audiosocket_port=args.audiosocket_port,
        workers=workers,
        most_calls=args.max_calls or max(_CALLS_PER_WORKER * workers, _LEAST_CALLS),
        longest_call_s=args.max_call_seconds,
        idle_s=args.idle_seconds or _IDLE_S,
        typed_idle_s=args.idle_seconds or _TYPED_IDLE_S,
        barge_in=not args.no_barge_in,
        token=args.token or os.environ.get("PHRASEWISE_TOKEN"),
        twilio_token=args.twilio_token or os.environ.get("TWILIO_AUTH_TOKEN"),
        public_url=args.public_url,
        peers=tuple(args.allow_peer),
        transfer_to=args.transfer_to,
        db=args.db,
        hooks=args.hooks or None,
        record=args.record,
        voice=args.voice,
        today=args.today,
        model=args.model,
        dictionary=args.dictionary,
    )
    serve(settings, task)
    return 0


def _port(text: str) -> int:
    if not (text.isascii() and text.isdigit() and int(text) < 1 << 16):
        raise argparse.ArgumentTypeError(f"{text!r} is not a port: give 1 to 65535, or 0 for any that is free")
    return int(text)


def _url(text: str) -> str:
    if not re.fullmatch(r"https?://[\w.:-]+(/[\w./~-]*)?", text):
        raise argparse.ArgumentTypeError(f"{text!r} is not an address like https://voice.example.com")
    if text.startswith("http:") and not is_loopback(urlsplit(text).hostname or ""):
        why = "Twilio opens no stream without HTTPS, and browsers allow no microphone"
        raise argparse.ArgumentTypeError(f"{text!r} must start with https://: {why}")
    return text.rstrip("/")


def _destination(text: str) -> str:
    if text and not re.fullmatch(r"(?i:sips?):\S+|[+(\d][\w ().#*,-]*", text.strip()):
        raise argparse.ArgumentTypeError(f"{text!r} is neither a number nor an address like sip:desk@example.com")
    return text.strip()


def _network(text: str) -> IPv4Network | IPv6Network:
    try:
        return ip_network(text, strict=False)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not an address like 192.0.2.10 or 192.0.2.0/24") from None
