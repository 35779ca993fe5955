"""Line charts as inline SVG."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from dialogue.evaluation.report.markup import Markup, element

Points = Sequence[tuple[float, float]]

_WIDTH, _HEIGHT = 480, 290
_LEFT, _RIGHT, _TOP, _BOTTOM = 54, 464, 10, 246  # edges of the plot
_MOST_TICKS = 6
_MOST_DOTS = 15  # A line of few points shows them.
_STYLES = 5  # the classes series-0 and up, in style.css


class Axis(NamedTuple):
    label: str
    low: float
    high: float

    def ticks(self) -> list[float]:
        """Round numbers at which to mark the axis."""
        span = self.high - self.low
        power = 10 ** math.floor(math.log10(span / _MOST_TICKS))
        step = next(power * factor for factor in (1, 2, 5, 10) if span / (power * factor) <= _MOST_TICKS)
        first, last = math.ceil(round(self.low / step, 6)), math.floor(round(self.high / step, 6))
        return [step * index for index in range(first, last + 1)]

    def scale(self, value: float, first: float, last: float) -> float:
        return first + (last - first) * (value - self.low) / (self.high - self.low)


def line_chart(title: str, caption: str, x: Axis, y: Axis, series: Mapping[str, Points], guide: Points = ()) -> Markup:
    """Every point must lie within the axes. `guide` is a dashed line to compare the series with."""
    parts = []
    for tick in x.ticks():
        at = x.scale(tick, _LEFT, _RIGHT)
        parts.append(element("line", x1=at, x2=at, y1=_TOP, y2=_BOTTOM, class_="grid"))
        parts.append(element("text", f"{tick:g}", x=at, y=_BOTTOM + 16, text_anchor="middle"))
    for tick in y.ticks():
        at = y.scale(tick, _BOTTOM, _TOP)
        parts.append(element("line", x1=_LEFT, x2=_RIGHT, y1=at, y2=at, class_="grid"))
        parts.append(element("text", f"{tick:g}", x=_LEFT - 6, y=at + 4, text_anchor="end"))
    parts.append(element("text", x.label, x=(_LEFT + _RIGHT) / 2, y=_HEIGHT - 8, text_anchor="middle"))
    parts.append(element("text", y.label, x=-(_TOP + _BOTTOM) / 2, y=14, text_anchor="middle", transform="rotate(-90)"))

    if guide:
        parts.append(element("polyline", points=_path(_placed(guide, x, y)), class_="guide"))

    legend = []
    for number, (name, points) in enumerate(series.items()):
        style = f"series-{number % _STYLES}"
        placed = _placed(points, x, y)
        dots = [element("circle", cx=across, cy=up, r=3) for across, up in placed if len(placed) <= _MOST_DOTS]
        parts.append(element("g", element("polyline", points=_path(placed)), *dots, class_=style))
        legend.append(element("span", name, class_=f"key {style}"))
    return element(
        "figure",
        element("h3", title),
        element("svg", *parts, viewBox=f"0 0 {_WIDTH} {_HEIGHT}", role="img", aria_label=title),
        element("div", *legend),
        element("figcaption", caption),
    )


def _placed(points: Points, x: Axis, y: Axis) -> Points:
    return [(x.scale(across, _LEFT, _RIGHT), y.scale(up, _BOTTOM, _TOP)) for across, up in points]


def _path(placed: Points) -> str:
    return " ".join(dict.fromkeys(f"{across:.1f},{up:.1f}" for across, up in placed))
