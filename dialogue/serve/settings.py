"""What the operator has chosen, and the limits that are fixed."""

from dataclasses import dataclass, field
from datetime import date
from ipaddress import IPv4Network, IPv6Network
from pathlib import Path

MESSAGE_BYTES = 64 << 10  # of one message or request
GREETING_S = 10.0  # for a new connection to say what it is
STALLED_S = 10.0  # for the far end to take what is sent to it


@dataclass(frozen=True)
class Settings:
    task: str
    host: str
    port: int
    audiosocket_port: int | None
    workers: int
    most_calls: int
    longest_call_s: float
    idle_s: float
    typed_idle_s: float
    barge_in: bool
    token: str | None = field(repr=False)
    twilio_token: str | None = field(repr=False)
    public_url: str | None
    peers: tuple[IPv4Network | IPv6Network, ...]
    transfer_to: str | None
    db: str | None = field(repr=False)
    hooks: str | None = field(repr=False)
    record: Path | None
    voice: str | None
    today: date | None
    model: Path | None
    dictionary: Path | None
    notes: Path = Path()  # the workers' folder for the outcomes of calls, which the supervisor makes
