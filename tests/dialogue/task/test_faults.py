"""Each faulty task marks with `§` where the caret must point."""

import contextlib
import pickle
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dialogue.base.shipped import TASKS
from dialogue.task.node import MOST_FAULTS, TaskError
from recognizer.base import limits
from recognizer.base.errors import PhrasewiseError

TASK = """\
slots:
  city: {values: [Boston]}
  day: {type: date}
subtasks:
  where:
    prompt: Where to?
    phrases:
      - "{city}"
"""


def phrase(text):
    return f"{TASK}      - {text}\n"


def slot(text):
    return TASK.replace("subtasks:", f"  {text}\nsubtasks:")


FAULTS = [
    (TASK + "    §prompt: Again?", "given twice", "line 6"),
    (TASK + "    §filers: [um]", "unknown key 'filers'", "did you mean 'fillers'"),
    (TASK.replace("prompt", "§promt"), "unknown key 'promt'", "did you mean 'prompt'"),
    (TASK + "  §when: {phrases: '{day}'}", "`prompt:` must be given", "add"),
    (phrase("to §<citty>"), "no rule <citty>", "did you mean {city}"),
    (phrase("to §<citty>") + "rules: {city: x}", "no rule <citty>", "did you mean <city>"),
    (phrase("'it''s   in §{citty}'"), "no slot {citty}", "did you mean {city}"),
    (phrase(">-\n        to the\n        big §{town}"), "no slot {town}", "under `slots`"),
    (phrase('"é §(to | in {city}"'), "never closed", "')'"),
    (phrase("§[please] book"), "needs quotes", '- "[please] book"'),
    (phrase("§{city}"), "YAML reads this as", '"{city}"'),
    (phrase("§{city} please"), "needs quotes", '- "{city} please"'),
    (phrase("§[please]"), "as a list", '"[please]"'),
    (phrase("§!!python/object/apply:os.getcwd []"), "needs quotes", "write"),
    (phrase("§<a>") + "rules: {a: x <b>, b: <a>}", "can never finish", "alternative"),
    (phrase("§<n nmu=one>") + "rules: {n: a <num=one>}", "declares no feature", "'num'"),
    (phrase("§<n num=on>") + "rules: {n: a <num=one>}", "never has num=on", "'one'"),
    (slot("code: {type: digits, length: §4-6}"), "takes no range", "[4, 5, 6]"),
    (phrase("the hub §{city=Bostn}"), "not a value of the slot", "'Boston'"),
    (phrase("asap §{day=today}"), "not a value of the slot", "2027-03-04"),
    (phrase("a §{prior=2}"), "0 or below", "prior=-3"),
    (TASK + "    fillers: ['to §{city}']", "cannot fill", "`phrases`"),
    (TASK + "    required: [§day]", "no phrase here fills it", "{day}"),
    (TASK + "    listen: {silence_s: §3 s}", "not a number", "digits"),
    (TASK.replace("    prompt", "§\tprompt"), "tab", "spaces"),
    (TASK.replace("    phrases", "   §phrases"), "not valid YAML", "indent"),
    (TASK.replace("prompt: ", "§prompt "), "neither a key", "`key: value`"),
    (TASK.replace("Where to?", "§Say: where?"), "needs quotes", '"Say: where?"'),
    (TASK.replace('- "', '§-"'), "space after its dash", "`- item`"),
    (TASK + "---\n§name: b", "second YAML document", "remove"),
    (TASK + "name: a§\x1bb", "control character", "delete"),
    (slot("a: {type: §dates}"), "unknown type", "'date'"),
    (slot("a: §[small, large]"), "a slot needs keys", "values"),
    (slot("§a: {label: b}"), "has no values", "`values`"),
    (slot("§my slot: {type: date}"), "only letters", "my_slot"),
    (slot("a: {type: date, §length: 5}"), "has no `length`", "type: digits"),
    (slot("a: {type: number, min: 5, max: §1}"), "below min", "swap"),
    (slot("a: {type: time, hours: §9-5}"), "range of hours", "07:00-20:00"),
    (slot("a: {type: date, same_as: {§city: there}}"), "not another date slot", "same type"),
    (slot("a:\n    values:\n    - §Alien: Covenant"), "YAML reads this as", '"Alien: Covenant"'),
    (slot("a:\n    values:\n    - §*batteries not included"), "needs quotes", '"*batteries not included"'),
    (slot("a:\n    values:\n    - §'Til Death\n    - Ocean's 11"), "never closed", '"\'Til Death"'),
    (slot("a: {values_file: §flims.csv}"), "no file", "'films.csv'"),
    (slot("a: {values_file: films.csv, column: §titel}"), "no column 'titel'", "'title'"),
    (slot("§a: {values_file: films.csv}"), "no column 'a'", "title, year"),
    (TASK + "pronunciations: {foo: F §OO}", "not a phone", "UW"),
    (TASK + "pronunciations: {§new york: N UW}", "one word", "each word"),
    (TASK + "constraints: [{slots: day, after: §city}]", "do not pair up", "same types"),
    (TASK + "constraints: [§{slots: day}]", "either `after`", "give one"),
    (TASK + "settings: {reject_below: §50}", "from 0 to 1", "digits"),
    (TASK + "lookup: {file: films.csv, match: {§cty: title}, answers: {show: a, say: b}}", "unknown slot", "'city'"),
    (TASK + "version: §2\nfrom_the_future: x", "version 2", "upgrade"),
    (TASK + "include: §trip.yaml", "include one another", "remove"),
    (TASK + "grammars: §films.csv", "neither JSGF nor SRGS", "#JSGF"),
]


@pytest.mark.parametrize(("marked", "cause", "hint"), FAULTS, ids=[cause for _, cause, _ in FAULTS])
def test_a_fault_has_a_file_a_line_a_caret_and_a_fix(load, marked, cause, hint):
    before, text = marked.partition("§")[0].split("\n"), marked.replace("§", "")
    with pytest.raises(TaskError) as raised:
        load(text, {"films.csv": "title,year\nUp,2009"})
    (fault,) = raised.value.faults
    assert cause in fault.cause
    assert hint in fault.hint
    assert Path(fault.place.file).name == "trip.yaml"
    assert (fault.place.line, fault.place.column) == (len(before), len(before[-1]) + 1)
    assert fault.place.source == text.split("\n")[len(before) - 1]


def test_all_faults_are_reported_in_order_even_past_a_syntax_error(load):
    with pytest.raises(TaskError) as raised:
        load(phrase("[please] book").replace("date", "dat") + "      - <nothing>\n    exmple: Boston\n")
    assert [fault.place.line for fault in raised.value.faults] == [3, 9, 10, 11]
    assert str(pickle.loads(pickle.dumps(raised.value))) == str(raised.value)


def test_faults_in_other_files_point_there(load):
    files = {"a.yaml": "\nrules: {a: <b>}", "a.jsgf": "#JSGF V1.0;\ngrammar a;\npublic <x> = <y>;"}
    with pytest.raises(TaskError) as raised:
        load(TASK + "include: a.yaml\ngrammars: a.jsgf", files)
    assert {(Path(f.place.file).name, f.place.line) for f in raised.value.faults} == {("a.yaml", 2), ("a.jsgf", 3)}


ALIAS_BOMB = "a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(40))
PAST_LIMITS = {
    "aliases expanded": ALIAS_BOMB,
    "nesting": "a: " + "[" * 100 + "]" * 100,
    "nested more than": phrase("(" * 1000 + "a" + ")" * 1000),
    "limit of 4 MB": "#" * (limits.TASK_FILE_BYTES + 1),
    "is empty": "# nothing\n",
    "not a task": "Boston\nDenver\n",
}


@pytest.mark.parametrize("cause", PAST_LIMITS)
def test_files_that_are_refused_whole(load, cause):
    with pytest.raises(PhrasewiseError, match=cause):
        load(PAST_LIMITS[cause])


def test_a_flood_of_faults_is_cut_short(load):
    with pytest.raises(TaskError) as raised:
        load(TASK + "      - <a>\n" * 1000)
    assert len(raised.value.faults) == MOST_FAULTS


STARTER = (TASKS / "starter.yaml").read_text(encoding="utf-8")
EDITS = st.tuples(
    st.integers(0, len(STARTER)), st.integers(0, 20), st.text("[]{}<>()|*&!:-#'\"\\\n\t ,?=a", max_size=4)
)


@given(st.lists(EDITS, min_size=1, max_size=4))
def test_any_edit_gives_a_task_or_our_error(load, edits):
    text = STARTER
    for start, length, inserted in edits:
        text = text[:start] + inserted + text[start + length :]
    with contextlib.suppress(PhrasewiseError):
        assert load(text).subtasks
