"""A sample of a parcel service's own system, with made-up parcels and accounts. It moves no money."""

from typing import Any

CUSTOMERS = {"+16175550142": {"first_name": "Dana"}}
ACCOUNTS = {"204816": {"pin": "4217", "balance": 85}, "591730": {"pin": "9035", "balance": 12.5}}
PARCELS = {
    "40881562": {"status": "on its way"},
    "73920415": {"status": "held", "fee": 4.95},
    "15263748": {"status": "delivered"},
    "86027391": {"status": "on its way"},
}


def check(slot: str, form: dict[str, Any]) -> str | None:
    """After a slot is filled: None, or what to say against the value."""
    if slot == "number" and form["number"] not in PARCELS:
        return "I can't find that parcel."
    if slot == "account" and form["account"] not in ACCOUNTS:
        return "I can't find that account."
    if slot == "pin" and ACCOUNTS[form["account"]]["pin"] != form["pin"]:
        return "That PIN is not right."
    return None


def fetch(fact: str, form: Any) -> object:
    """When a fact is needed: its value, a mapping of its fields, or None if it is not known."""
    if fact == "customer":
        return CUSTOMERS.get(form.call.caller)
    if fact == "parcel":
        return PARCELS[form["number"]]
    return ACCOUNTS[form["account"]]["balance"]


def submit(form: Any) -> str:
    """After the last yes: the code to give. Each form of a call has a `form.key` of its own."""
    return f"{form.flow[0].upper()}{int(form.key, 16) % 100_000:05}"
