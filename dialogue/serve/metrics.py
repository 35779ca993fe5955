"""What `/metrics` tells Prometheus, summed over the workers. They count in files of a folder that they share."""

from prometheus_client import CollectorRegistry, Counter, Histogram, generate_latest
from prometheus_client.multiprocess import MultiProcessCollector

_REPLY_BUCKETS_S = (0.05, 0.1, 0.2, 0.3, 0.5, 1, 2, 5)

CALLS = Counter("phrasewise_calls", "Calls that have ended.", ["way", "status"], registry=None)
REFUSED = Counter("phrasewise_refused", "Calls and requests that were turned away.", ["reason"], registry=None)
TURNS = Counter("phrasewise_turns", "Turns of callers.", ["question", "status"], registry=None)
REQUESTS = Counter("phrasewise_requests", "Requests that were begun.", ["flow"], registry=None)
FORMS = Counter("phrasewise_forms", "Forms that were saved.", ["flow"], registry=None)
REPROMPTS = Counter("phrasewise_reprompts", "Turns that led to the same question.", ["question"], registry=None)
FAULTS = Counter("phrasewise_faults", "Failures of hooks, saves and connections.", ["kind"], registry=None)
REPLY = Histogram(
    "phrasewise_reply_seconds", "From a turn's end to the reply's first sound.", buckets=_REPLY_BUCKETS_S, registry=None
)


def exposition(active: int, most: int) -> bytes:
    registry = CollectorRegistry()
    MultiProcessCollector(registry)
    gauges = {"active_calls": ("Calls in progress.", active), "max_calls": ("The most calls that are taken.", most)}
    lines = [
        f"# HELP phrasewise_{n} {says}\n# TYPE phrasewise_{n} gauge\nphrasewise_{n} {v}\n"
        for n, (says, v) in gauges.items()
    ]
    return generate_latest(registry) + "".join(lines).encode()
