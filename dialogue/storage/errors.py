"""The error that either kind of database raises."""

from recognizer.base.errors import PhrasewiseError


class DatabaseError(PhrasewiseError):
    """The database cannot be used. The cause may be said to a caller, and no part of the error holds a password."""
