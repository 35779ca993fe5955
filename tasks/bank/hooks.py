"""A sample of a bank's own system, with made-up accounts. It moves no money."""

from decimal import Decimal
from typing import Any, NamedTuple


class Account(NamedTuple):
    pin: str
    balance: Decimal
    payees: list[str]


ACCOUNTS = {
    "12345678": Account("4217", Decimal("850.00"), ["electricity", "water", "rent"]),
    "40881562": Account("9035", Decimal("4200.00"), ["gas", "phone", "credit card", "gym"]),
}


def check(slot: str, form: dict[str, Any]) -> str | None:
    """After a slot is filled: None, or what to say against the value."""
    if slot == "account" and form["account"] not in ACCOUNTS:
        return "I can't find that account."
    if slot == "pin" and not _signed_in(form):
        return "That PIN is not right."
    if slot == "amount" and (account := _signed_in(form)) and Decimal(form["amount"]) > account.balance:
        return "There isn't that much in your account."
    return None


def choices(slot: str, form: dict[str, Any]) -> list[str] | None:
    """Before a slot is asked: None, or the values that this caller may have."""
    account = _signed_in(form)
    return account.payees if account and slot == "payee" else None


def submit(form: Any) -> str:
    """After the last yes: the code to give. `form.key` is the same each time that one payment is sent."""
    return f"P{int(form.key, 16) % 100_000:05}"


def _signed_in(form: dict[str, Any]) -> Account | None:
    account = ACCOUNTS.get(form.get("account", ""))
    return account if account and account.pin == form.get("pin") else None
