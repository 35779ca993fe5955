"""What the simulated caller wants of the shipped tasks with flows, and its ways to ask for that."""

import random
from collections.abc import Callable, Mapping, Sequence
from datetime import date, timedelta
from typing import NamedTuple

from benchmarks.caller_goals import TODAY, Goal, Habits, any_value
from dialogue.task.model import Task
from tasks.parcel.hooks import ACCOUNTS
from tasks.salon.hooks import FREE_TIMES

CALLER = "+16175550142"  # whom the sample hooks know
HELD, ON_THEIR_WAY = "73920415", ("40881562", "86027391")  # their parcels


class Errand(NamedTuple):
    """One request. Its `wordings` may name slots of its goal, and the first of them is the plainest."""

    flow: str
    wordings: Sequence[str]
    habits: Habits
    saves: bool = True


class Preference(NamedTuple):
    """A wish in words, and the days or times that suit it."""

    words: str
    suits: Callable[[str], bool]


class Plan(NamedTuple):
    errands: Sequence[Errand]
    digression: Errand  # it is asked for in the middle of the first form
    known: Goal  # the values that hold for the whole call


def _on(*weekdays: int) -> Callable[[str], bool]:
    return lambda day: date.fromisoformat(day).weekday() in weekdays


DAY_WISHES = (
    Preference("next week", lambda day: "2025-06-16" <= day <= "2025-06-22"),
    Preference("any day is fine", lambda day: True),
    Preference("the earliest you have", lambda day: day <= "2025-06-14"),
    Preference("some time after June twentieth", lambda day: day > "2025-06-20"),
    Preference("any day but Thursday", _on(1, 2, 4, 5)),
    Preference("Tuesday or Wednesday", _on(1, 2)),
    Preference("on a weekday", _on(1, 2, 3, 4)),
)
TIME_WISHES = (
    Preference("in the morning", lambda time: time < "12:00"),
    Preference("in the afternoon", lambda time: "12:00" <= time < "17:00"),
    Preference("after three", lambda time: time > "15:00"),
    Preference("before noon", lambda time: time < "12:00"),
    Preference("between ten and two", lambda time: "10:00" <= time <= "14:00"),
    Preference("I work until one", lambda time: time >= "13:00"),
    Preference("any time", lambda time: True),
)
RECORDS: Mapping[str, Sequence[str]] = {  # ways to name each; the first can follow "my" or "the"
    "a17": ("Friday appointment", "the color", "the one on Friday", "the one at two pee em"),
    "a23": ("Saturday appointment", "the haircut", "the one with Jordan", "the morning one"),
    "a31": ("manicure", "the one on the twenty fourth", "the manicure", "the one on Tuesday"),
    "cut": ("haircut", "a haircut"),
    "color": ("color", "for a color"),
    "dry": ("blow dry", "a blow dry"),
    "nails": ("manicure", "a manicure"),
}


def free_times() -> list[tuple[str, str]]:
    days = (TODAY + timedelta(ahead) for ahead in range(1, 45))
    return [(str(day), time) for day in days for time in FREE_TIMES.get(day.weekday(), ())]


def _nothing(task: Task, rng: random.Random) -> Goal:
    return {}


def _delivery(task: Task, rng: random.Random) -> Goal:
    days = [day for day in (TODAY + timedelta(ahead) for ahead in range(1, 15)) if day.weekday() < 6]
    return {"day": str(rng.choice(days)), "place": any_value(task, "place", rng)}


def _moment(task: Task, rng: random.Random) -> Goal:
    return dict(zip(("day", "time"), rng.choice(free_times()), strict=True))


_WAYS = {
    "number": (("{}", "it's {}", "the number is {}"), "the tracking number is {}"),
    "account": (("{}", "it's {}"), "my account number is {}"),
    "pin": (("{}",), "my pin is {}"),
    "day": (("{}", "on {}", "how about {}"), "make it {}"),
    "time": (("{}", "at {}", "how about {}"), "make it {}"),
    "place": (("{}", "the {}", "take it to the {}"), "take it to the {}"),
    "rating": (("{}", "{} stars", "I'd give you {}"), "make it {}"),
    "service": (("{}", "a {}", "it's for a {}"), "make it a {}"),
    "appointment": (("{}",), "I meant {}"),
    "treatment": (("{}",), "I meant {}"),
}
TRACKING = Errand(
    "tracking",
    ("track a parcel", "where is my package", "I'd like to track parcel {number}", "has my parcel been sent yet"),
    Habits(_nothing, _WAYS, ()),
    saves=False,
)
BALANCE = Errand(
    "balance",
    ("my balance", "what's my balance", "I want to check my balance", "how much money is in my account"),
    Habits(_nothing, _WAYS, ()),
    saves=False,
)
FEE = Errand(
    "fee",
    ("pay a customs fee", "I need to pay the duty", "I have to pay customs on a package", "pay the fee for {number}"),
    Habits(_nothing, _WAYS, ()),
)
REDELIVERY = Errand(
    "redelivery",
    (
        "change a delivery",
        "I'd like to reschedule my delivery",
        "can you move the delivery to {day}",
        "I won't be at home when the package arrives",
    ),
    Habits(_delivery, _WAYS, ("day", "place")),
)
FEEDBACK = Errand(
    "feedback",
    ("give feedback", "I'd like to leave feedback", "I want to rate your service"),
    Habits(lambda task, rng: {"rating": rng.choice("12345")}, _WAYS, ()),
)
BOOKING = Errand(
    "booking",
    ("book an appointment", "I'd like a {service}", "I want to book a {service}", "do you have any openings"),
    Habits(lambda task, rng: {"service": any_value(task, "service", rng)} | _moment(task, rng), _WAYS, ("service",)),
)
MOVING = Errand(
    "moving",
    ("move an appointment", "I need to reschedule", "can I move my {appointment}", "I need to change my appointment"),
    Habits(_moment, _WAYS, ()),
)
CANCELLATION = Errand(
    "cancellation",
    ("cancel an appointment", "I have to cancel my {appointment}", "I'd like to cancel an appointment"),
    Habits(_nothing, _WAYS, ()),
)
LISTING = Errand(
    "listing",
    ("list my appointments", "when is my next appointment", "what do I have booked"),
    Habits(_nothing, _WAYS, ()),
    saves=False,
)
PRICES = Errand(
    "prices",
    ("your prices", "how much is a {treatment}", "what do you charge for a {treatment}"),
    Habits(_nothing, _WAYS, ()),
    saves=False,
)


def _parcel(rng: random.Random) -> Plan:
    first, (digression, other) = rng.choice((FEE, REDELIVERY)), rng.sample((TRACKING, BALANCE), 2)
    rest = rng.sample([each for each in (FEE, REDELIVERY, FEEDBACK, other) if each is not first], rng.randint(1, 2))
    number = HELD if FEE in (first, *rest) else rng.choice((HELD, *ON_THEIR_WAY))
    account = rng.choice(list(ACCOUNTS))
    return Plan([first, *rest], digression, {"number": number, "account": account, "pin": ACCOUNTS[account]["pin"]})


def _salon(rng: random.Random) -> Plan:
    first, (digression, other) = rng.choice((BOOKING, MOVING)), rng.sample((LISTING, PRICES), 2)
    changes = rng.choice((MOVING, CANCELLATION)) if first is BOOKING else BOOKING
    rest = rng.sample((changes, other), 2) if rng.random() < 0.5 else [changes]
    known = {
        "appointment": rng.choice(("a17", "a23", "a31")),
        "treatment": rng.choice(("cut", "color", "dry", "nails")),
    }
    return Plan([first, *rest], digression, known)


PLANS = {"parcel": _parcel, "salon": _salon}
