"""Waiting with a time limit."""

import asyncio
from collections.abc import Awaitable
from typing import TypeVar

T = TypeVar("T")


async def within(work: Awaitable[T], seconds: float) -> T:
    """As `asyncio.wait_for`, which in Python 3.11 loses a cancellation that comes just as the work ends."""
    async with asyncio.timeout(seconds):
        return await work
