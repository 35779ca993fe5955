"""A sample of a pizzeria's own system. A real one would send the order to its kitchen."""

from typing import Any

MOST_DELIVERED = 12


def check(slot: str, form: dict[str, Any]) -> str | None:
    """After a slot is filled: None, or what to say against the value."""
    count = sum(int(pizza["quantity"]) for pizza in form.get("pizzas", []))
    if slot == "service" and form["service"] == "delivery" and count > MOST_DELIVERED:
        return f"We can deliver at most {MOST_DELIVERED} pizzas."
    return None


def submit(form: Any) -> str:
    """After the last yes: the code to give. `form.key` is the same each time that one order is sent."""
    return str(100 + int(form.key, 16) % 900)
