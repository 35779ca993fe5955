"""Records which calls a server ended itself, since the telephone system may ask another server about them."""

from datetime import UTC, datetime, timedelta

from dialogue.storage.forms import FormStore

KEPT = timedelta(minutes=10)  # the question comes within seconds of the end


def note_ending(store: FormStore, call_id: str) -> None:
    now = datetime.now(UTC)
    with store.writing() as db:
        db.execute("DELETE FROM endings WHERE call_id = ? OR ended_at < ?", (call_id, (now - KEPT).isoformat()))
        db.execute("INSERT INTO endings (call_id, ended_at) VALUES (?, ?)", (call_id, now.isoformat()))


def has_ending(store: FormStore, call_id: str) -> bool:
    with store.database.transaction(writing=False) as (db, tables):
        return "endings" in tables and bool(list(db.execute("SELECT 1 FROM endings WHERE call_id = ?", (call_id,))))
