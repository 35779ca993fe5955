"""Figures laid out as tables and remarks, once for both the terminal and the report."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from dialogue.base.console import printable
from dialogue.evaluation.figures import Figures
from dialogue.evaluation.scoring import Score
from recognizer.interface.settings import METHODS, Settings


class Table(NamedTuple):
    """The first `labels` columns hold words, and the rest numbers."""

    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    labels: int = 1

    def __str__(self) -> str:
        lines = [[printable(cell) for cell in line] for line in (self.header, *self.rows)]
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        aligns = ["<" if column < self.labels else ">" for column in range(len(widths))]
        lines.insert(1, ["-" * width for width in widths])
        return "\n".join(
            "  ".join(f"{cell:{align}{width}}" for cell, align, width in zip(line, aligns, widths, strict=True))
            for line in lines
        )


def name_of(settings: Settings) -> str:
    verified = METHODS[settings.method].verify_phrases
    return f"{settings.method} ({settings.measure.upper()})" if verified else settings.method


def score_tables(figures: Figures) -> list[Table]:
    tables = [
        _scores("category", {**figures.categories, "all": figures.all}),
        _scores("subtask, in task", figures.subtasks),
        _scores("slot", figures.slots),
    ]
    return [table for table in tables if table.rows]


def comparison_tables(ladder: Sequence[Figures]) -> list[Table]:
    """Kawahara et al. 1998, Tables I and II; then Kita et al. 1990, Table 2, with the effort of each search."""
    if not ladder:
        return []
    groups = {**ladder[0].categories, "all": ladder[0].all}
    accuracy = [["utterances", *(str(score.n) for score in groups.values())]]
    search = []
    for figures in ladder:
        name = name_of(figures.settings)
        accuracy.append([name, *(_number(score.semantic) for score in (*figures.categories.values(), figures.all))])
        effort = figures.speed.effort if figures.speed else {}
        search_ms = 1000 * effort["search_cpu_s"] if "search_cpu_s" in effort else None
        search.append([name, *map(_number, (*figures.top_n, effort.get("active_per_frame"), search_ms))])
    tops = (f"top-{n}" for n in range(1, len(ladder[0].top_n) + 1))
    return [
        Table(["semantic accuracy, %", *groups], accuracy),
        Table(["wholly right, in task, %", *tops, "active/frame", "search ms"], search),
    ]


def remarks(figures: Figures) -> list[str]:
    lines = []
    if figures.top_n:
        tops = ", ".join(f"top-{n} {percent:.1f}" for n, percent in enumerate(figures.top_n, 1))
        lines.append(f"In task, % right: {tops}")
    if confidence := figures.confidence:
        lines += [
            f"Expected calibration error: {confidence.calibration_error:.3f}, over {confidence.values} values",
            f"Taken unconfirmed (confidence {figures.settings.confirm_below:g} or more): {confidence.sure} values, "
            f"{confidence.sure_wrong} wrong ({confidence.sure_wrong_percent:.1f}%)",
        ]
    if speed := figures.speed:
        spent = f"{speed.cpu_s:.1f} s of CPU for {speed.audio_s:.1f} s of audio"
        lines.append(f"Real-time factor: {speed.real_time_factor:.4f} ({spent})")
    if figures.errors:
        lines.append(f"Error rows, counted as wrong: {figures.errors}")
    return lines


def _scores(title: str, scores: Mapping[str, Score]) -> Table:
    rows = [
        [
            name,
            *map(str, (score.n, score.answers, score.substitutions, score.insertions, score.deletions)),
            _number(score.semantic),
            "{:.1f} to {:.1f}".format(*score.semantic_interval) if score.semantic_interval else "-",
            _number(score.exact),
        ]
        for name, score in scores.items()
    ]
    return Table([title, "n", "answers", "sub", "ins", "del", "semantic", "95% interval", "exact"], rows)


def _number(value: float | None) -> str:
    return "-" if value is None else f"{value:.1f}"
