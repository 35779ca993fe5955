"""The owner's own systems: hooks that check values, give choices and take confirmed forms."""
