"""What the simulated caller wants of each shipped task, and its ways to put that."""

import random
from collections.abc import Callable, Mapping
from datetime import date, timedelta
from typing import Any, NamedTuple

from dialogue.task.model import Task

Goal = dict[str, Any]

TODAY = date(2025, 6, 11)
NAMES = """SMITH JOHNSON GARCIA MILLER DAVIS LOPEZ WILSON TAYLOR MOORE MARTIN LEE PEREZ WHITE HARRIS CLARK LEWIS WALKER
YOUNG KING NGUYEN HILL ADAMS BAKER CAMPBELL PATEL KIM CHEN MURPHY COOK MORGAN BELL KOWALSKI OKAFOR FOX QUINN"""
STREETS = ("Maple Street", "Park Avenue", "River Road", "Church Street", "Lake Drive", "Washington Street")


class Habits(NamedTuple):
    goal: Callable[[Task, random.Random], Goal]
    ways: Mapping[str, tuple[tuple[str, ...], str]]  # for each slot: ways to answer its question, and one out of turn
    fickle: tuple[str, ...]  # slots that the caller may change its mind about
    together: Mapping[str, str] = {}  # a date, and the time that may be said with it


def _digits(rng: random.Random, count: int) -> str:
    return "".join(rng.choices("0123456789", k=count))


def any_value(task: Task, slot: str, rng: random.Random) -> str:
    return rng.choice(list(task.slots[slot].values))


def _car(task: Task, rng: random.Random) -> Goal:
    place, first = any_value(task, "pickup_location", rng), TODAY + timedelta(rng.randint(1, 200))
    times = [f"{hour:02}:{minute}" for hour in range(7, 20) for minute in ("00", "00", "15", "30", "45")]
    goal = {
        "pickup_location": place,
        "pickup_date": str(first),
        "pickup_time": rng.choice(times),
        "dropoff_location": rng.choice([place, any_value(task, "dropoff_location", rng)]),
        "dropoff_date": str(first + timedelta(rng.randint(1, 14))),
        "dropoff_time": rng.choice(times),
        "car_type": any_value(task, "car_type", rng),
        "name": rng.choice(NAMES.split()),
    }
    if rng.random() < 0.5:
        goal["account_number"] = _digits(rng, rng.choice(task.slots["account_number"].length))
    return goal


def _clinic(task: Task, rng: random.Random) -> Goal:
    days = [day for day in (TODAY + timedelta(ahead) for ahead in range(1, 60)) if day.weekday() < 4]
    visit, times = (
        any_value(task, "visit", rng),
        [f"{hour:02}:{minute}" for hour in (8, 9, 10, 11, 13, 14, 15, 16) for minute in ("00", "30")],
    )
    member = "".join(rng.choices("ABCDEFGHJKLMNPQRSTUVWXYZ", k=2)) + str(rng.randint(1, 9999)).zfill(4)
    time = rng.choice(times[:3] if visit == "blood test" else times)
    return {"reason": "booking", "member": member, "visit": visit, "day": str(rng.choice(days)), "time": time}


def _pizza(task: Task, rng: random.Random) -> Goal:
    pizzas = []
    for _ in range(rng.choice((1, 1, 2, 3))):
        pizza: Goal = {"quantity": rng.choice("11123"), "size": any_value(task, "size", rng)}
        if rng.random() < 0.6:
            pizza["kind"] = any_value(task, "kind", rng)
        if "kind" not in pizza or rng.random() < 0.3:
            pizza["toppings"] = rng.sample(list(task.slots["toppings"].values), rng.randint(1, 3))
        pizzas.append(pizza)
    goal = {
        "pizzas": pizzas,
        "service": any_value(task, "service", rng),
        "phone": str(rng.randint(2, 9)) + _digits(rng, 9),
    }
    return goal | ({"address": f"{rng.randint(10, 99)} {rng.choice(STREETS)}"} if goal["service"] == "delivery" else {})


def _bank(task: Task, rng: random.Random) -> Goal:
    """For the accounts of the task's sample hooks."""
    account, pin, payees = rng.choice(
        [
            ("12345678", "4217", ["electricity", "water", "rent"]),
            ("40881562", "9035", ["gas", "phone", "credit card", "gym"]),
        ]
    )
    amount, day = (
        f"{rng.randint(5, 800)}.{rng.choice((0, rng.randint(1, 99))):02}",
        TODAY + timedelta(rng.randint(1, 80)),
    )
    return {
        "reason": "payment",
        "account": account,
        "pin": pin,
        "payee": rng.choice(payees),
        "amount": amount,
        "day": str(day),
    }


HABITS = {
    "car": Habits(
        _car,
        {
            "pickup_location": (("{}", "in {}", "I'd like to pick it up in {}", "I'm flying into {}"), "pick up in {}"),
            "pickup_date": (("{}", "on {}", "I need it on {}"), "pick up on {}"),
            "pickup_time": (("{}", "at {}", "around {}", "I'll be there at {}"), "pick up at {}"),
            "dropoff_location": (("{}", "in {}", "I'll drop it off in {}"), "return it in {}"),
            "dropoff_date": (("{}", "on {}", "I'll bring it back on {}"), "return it on {}"),
            "dropoff_time": (("{}", "at {}", "by {}"), "return it at {}"),
            "car_type": (("{}", "a {}", "I'd like a {}", "maybe a {} for the trip"), "I want a {}"),
            "name": (("{}", "it's {}"), "my name is {}"),
            "account_number": (("{}", "it's {}", "my number is {}"), "my account number is {}"),
        },
        ("car_type", "pickup_time", "dropoff_time"),
        {"pickup_date": "pickup_time", "dropoff_date": "dropoff_time"},
    ),
    "clinic": Habits(
        _clinic,
        {
            "reason": (("I'd like to book an appointment", "I need to see a doctor", "{}"), "I want a {}"),
            "member": (("{}", "it's {}"), "my member number is {}"),
            "visit": (("{}", "a {}", "it's for a {}"), "I need a {}"),
            "day": (("{}", "on {}", "could I come on {}"), "make it {}"),
            "time": (("{}", "at {}", "how about {}"), "make it {}"),
        },
        ("day",),
        {"day": "time"},
    ),
    "pizza": Habits(
        _pizza,
        {
            "pizzas": (("{}", "I'd like {}", "can I get {}"), "I want {}"),
            "service": (("{}", "for {}", "it's for {}"), "make it {}"),
            "address": (("{}",), "the address is {}"),
            "phone": (("{}", "it's {}"), "my phone number is {}"),
        },
        ("phone",),
    ),
    "bank": Habits(
        _bank,
        {
            "reason": (("I want to make a payment", "I need to pay a bill", "{}"), "I want a {}"),
            "account": (("{}", "it's {}"), "my account number is {}"),
            "pin": (("{}",), "my pin is {}"),
            "payee": (("{}", "the {} bill", "I'd like to pay the {}"), "pay the {} bill"),
            "amount": (("{}", "it's {}", "I'd like to pay {}"), "make it {}"),
            "day": (("{}", "on {}", "send it on {}"), "send it on {}"),
        },
        ("amount", "day"),
    ),
}
