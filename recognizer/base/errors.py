"""The one root exception, for faults that a user can mend."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Place:
    """A spot in a user's file. Lines and columns count from 1; `source` is the text of that line."""

    file: str
    line: int | None = None
    column: int | None = None
    source: str | None = None

    def __str__(self) -> str:
        return ":".join(str(part) for part in (self.file, self.line, self.column) if part is not None)


class PhrasewiseError(Exception):
    """Bad input. Prints as `file:line:column: cause`, the line with a caret under the fault, and a suggested fix."""

    def __init__(self, cause: str, place: Place | None = None, hint: str | None = None) -> None:
        super().__init__(cause, place, hint)
        self.cause = cause
        self.place = place
        self.hint = hint

    def __str__(self) -> str:
        lines = [f"{self.place}: {self.cause}" if self.place else self.cause]
        if self.place and self.place.source is not None:
            caret = (self.place.column or 1) - 1
            first = max(0, caret - 70)
            lines.append("    " + self.place.source[first : first + 110].replace("\t", " "))
            if self.place.column:
                lines.append("    " + " " * (caret - first) + "^")
        if self.hint:
            lines.append(f"  hint: {self.hint}")
        return "\n".join(lines)
