"""Floors on real speech, well under the figures of docs/evaluation.md: they catch a break, not a drift."""

import json

import pytest

from dialogue.cli import main


@pytest.mark.parametrize(
    ("task", "manifest", "floor"),
    [
        ("coffee/order.yaml", "coffee/order.jsonl", 95),
        ("coffee/spot.yaml", "coffee/spot.jsonl", 88),
        ("census/census.yaml", "census/census.jsonl", 80),
    ],
)
def test_every_fifth_recording(corpora, tmp_path, task, manifest, floor):
    rows = [json.loads(line) for line in (corpora / manifest).read_text().splitlines()[::5]]
    lines = [json.dumps(row | {"audio": str((corpora / manifest).parent / row["audio"])}) for row in rows]
    (tmp_path / "some.jsonl").write_text("\n".join(lines))
    assert main(["evaluate", str(corpora / task), str(tmp_path / "some.jsonl"), "--fail-under", str(floor)]) == 0
