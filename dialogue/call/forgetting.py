"""Deletes the recordings of old calls from a folder of `--record`, which a server may be writing to."""

import json
import os
import re
from collections import Counter
from datetime import datetime
from pathlib import Path

from dialogue.call.recording import CALLS, MANIFEST, locked

_CALL = re.compile(r"(\d{8}-\d{6})-[0-9a-f]+")  # as `new_call_id` makes it, in the machine's time
_CLIP = re.compile(rf"({_CALL.pattern})-\d+\.wav")


def forget_recordings(folder: Path, before: datetime, dry_run: bool = False) -> Counter[str]:
    """The numbers of `calls`, `turns` and `clips` that began before then. Rows and files of other origin are left."""
    latest = f"{before.astimezone():%Y%m%d-%H%M%S}"

    def is_old(call: object) -> bool:
        return bool((found := _CALL.fullmatch(str(call))) and found[1] < latest)

    calls, count = set[object](), Counter[str]()
    with locked(folder):
        for name, key in ((MANIFEST, "speaker"), (CALLS, "call")):
            path = folder / name
            lines = path.read_bytes().splitlines(keepends=True) if path.exists() else []
            owners = [_owner(line, key) for line in lines]
            calls.update(old := [call for call in owners if is_old(call)])
            count["turns"] += len(old) * (name == MANIFEST)
            if old and not dry_run:
                _replace(path, b"".join(line for line, call in zip(lines, owners, strict=True) if not is_old(call)))
    for clip in folder.iterdir():
        if (found := _CLIP.fullmatch(clip.name)) and is_old(found[1]):
            calls.add(found[1])
            count["clips"] += 1
            if not dry_run:
                clip.unlink()
    return count + Counter(calls=len(calls))


def _owner(line: bytes, key: str) -> str:
    """The call that a row is of. Its id still tells where its `speaker` was corrected, or the row was cut short."""
    try:
        row = json.loads(line)
        name = str(row.get("id") or row.get(key))
    except (ValueError, AttributeError):
        name = line[:60].decode(errors="replace").partition(': "')[2]
    return found[0] if (found := _CALL.match(name)) else ""


def _replace(path: Path, content: bytes) -> None:
    """The old file stands until the new one is whole, with the same owner and permissions."""
    part, before = path.with_suffix(".part"), path.stat()
    try:
        part.touch(mode=0o600)
        with part.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        part.chmod(before.st_mode)
        if hasattr(os, "chown") and part.stat().st_uid != before.st_uid:
            os.chown(part, before.st_uid, before.st_gid)
        part.replace(path)
    finally:
        part.unlink(missing_ok=True)
