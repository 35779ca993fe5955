"""Puts the HTML report together from its tables, charts and worst utterances."""

from collections.abc import Sequence
from pathlib import Path

from dialogue.evaluation import scoring, tables
from dialogue.evaluation.figures import Figures
from dialogue.evaluation.plan import Plan
from dialogue.evaluation.records import Trial
from dialogue.evaluation.report.markup import Markup, element, html_table, joined
from dialogue.evaluation.report.plots import plots
from dialogue.evaluation.report.utterance import utterance
from dialogue.evaluation.scoring import is_right

_MOST_CONFUSIONS = 15
_MOST_UTTERANCES = 20
_HEAD = Markup(
    '<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">'
    '<meta http-equiv="Content-Security-Policy" '
    "content=\"default-src 'none'; style-src 'unsafe-inline'; media-src data:\">"
)


def report(
    plan: Plan,
    manifest: Path,
    trials: Sequence[Trial],
    figures: Figures,
    comparison: Sequence[Figures],
    sweep: Sequence[Figures],
) -> str:
    """Returns the page. `comparison` and `sweep` are the figures under the settings of `ladder`, and may be empty."""
    title = f"{plan.task.name} on {manifest.name}"
    style = Markup(Path(__file__).with_name("style.css").read_text(encoding="utf-8"))
    confusions, worst = scoring.confusions(trials), _worst_first(trials)
    charts = plots(trials, figures.settings.measure, sweep)
    body = element(
        "body",
        element("h1", title),
        element(
            "p",
            element("strong", f"Semantic accuracy {figures.all.semantic:.1f}%"),
            f", and {figures.all.exact:.1f}% of {figures.all.n} utterances wholly right. "
            f"Method: {tables.name_of(figures.settings)}. phrasewise {plan.version}.",
        ),
        _section(
            "Accuracy",
            "In percent. Semantic accuracy is 1 - (substitutions + insertions + deletions) / answers; exact is the "
            "share of utterances with no error. An out-of-task utterance has one answer: that nothing is filled.",
            *map(html_table, tables.score_tables(figures)),
            element("ul", *(element("li", remark) for remark in tables.remarks(figures))),
        ),
        _section(
            "Methods compared",
            "Active/frame: the mean number of HMMs in the search. Search ms: CPU time for one utterance.",
            *map(html_table, tables.comparison_tables(comparison)),
        ),
        _section(
            "Verification",
            "Of the recordings only: typed text is always sure.",
            *([element("div", *charts, class_="charts")] if charts else []),
        ),
        _section(
            "Commonest confusions",
            _cut_short(_MOST_CONFUSIONS, len(confusions), "confusions") + "Look for a missing way to say a value.",
            *_confusion_table(confusions.most_common(_MOST_CONFUSIONS)),
        ),
        _section(
            "Worst utterances",
            _cut_short(_MOST_UTTERANCES, len(worst), "rows with errors")
            + "Most errors first, then the surest wrong value. On a time line, green phrases agree with the label, red "
            "ones do not, and hollow ones were dropped. Point at a phrase for its measures.",
            *(utterance(trial, plan) for trial in worst[:_MOST_UTTERANCES]),
        ),
    )
    head = element("head", _HEAD, element("title", title), element("style", style))
    return f"<!DOCTYPE html>\n{element('html', head, body, lang='en')}\n"


def _section(title: str, note: str, *content: Markup) -> Markup:
    return (
        element("section", element("h2", title), element("p", note, class_="note"), *content) if content else joined()
    )


def _cut_short(most: int, count: int, what: str) -> str:
    return f"Only {most} of the {count:,} {what} are shown; --results writes every row. " if count > most else ""


def _confusion_table(confusions: Sequence[tuple[tuple[str, str | None, str | None], int]]) -> list[Markup]:
    rows = [
        [slot, expected or "(nothing)", heard or "(nothing)", str(count)]
        for (slot, expected, heard), count in confusions
    ]
    return [html_table(tables.Table(["slot", "label", "heard", "times"], rows, labels=3))] if rows else []


def _worst_first(trials: Sequence[Trial]) -> list[Trial]:
    """The trials that have errors. Those whose recording could not be read come last: they have nothing to hear."""

    def badness(trial: Trial) -> tuple[bool, int, float]:
        confidence = trial.outcome["row"]["confidence"]
        wrong = [confidence[slot] for slot in trial.slots if not is_right(trial.sample.slots, trial.slots, slot)]
        return not trial.failed, scoring.errors_of(trial).total, max(wrong, default=0)

    wrong = [trial for trial in trials if scoring.errors_of(trial).total]
    return sorted(wrong, key=badness, reverse=True)
