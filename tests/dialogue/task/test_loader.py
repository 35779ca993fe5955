import pickle
from datetime import time

import pytest

from dialogue.task.loader import load_task
from dialogue.task.model import TODAY, Constraint, Listening
from recognizer.base.errors import PhrasewiseError
from recognizer.grammar.expression import RuleRef
from recognizer.grammar.template import parse_template

ASK = "subtasks: {ask: {prompt: 'Well?', phrases: '{city}'}}\n"
CITY = "slots: {city: {values: [Boston]}}\n"
TRIP = """\
name: trip
version: 1
slots:
  city:
    values: {Los Angeles: [L A], Chicago: []}
  home: {values: [Boston], label: home town, same_as: {city: [same place]}}
  day: {type: date, min: today}
  born: {type: date, prefer: past}
  hour: {type: time, hours: "07:00-20:00"}
  days: {type: number, min: 1, max: 10}
  zip: {type: digits, length: [9, 5]}
rules:
  wish: I'd like | I want
  stay:
    - for {days} days
    - for a week {days=7}
subtasks:
  where:
    prompt: Where would you like to go?
    phrases: ["[to | in] {city}", <stay>]
    fillers: ["<wish> to go"]
    sentences: ["[<wish> to go] to {city}"]
  rest:
    prompt: And?
    phrases: "{home} | {day} | {born} | {hour} | {zip}"
    required: []
    optional: yes
    listen: {silence_s: 9}
constraints:
  - {slots: day, after: born}
pronunciations:
  arcada: aa2 r k ey1 d ah0
settings: {confirm_below: 0.8}
"""


def test_a_whole_task(load):
    task = load(TRIP)
    slots, where, rest = task.slots, task.subtask(), task.subtask("rest")
    assert slots["city"].values == {"Los Angeles": ("L A",), "Chicago": ()}
    assert (slots["home"].label, slots["home"].same_as) == ("home town", {"city": (parse_template("same place"),)})
    assert (slots["day"].first_day, slots["day"].prefer, slots["born"].prefer) == (TODAY, "future", "past")
    assert (slots["hour"].hours, slots["days"].max, slots["zip"].length) == (((time(7), time(20)),), 10, (5, 9))
    assert where.phrases == (parse_template("[to | in] {city}"), RuleRef("stay"))
    assert where.slots == where.required == ("city", "days")
    assert (rest.required, rest.optional, rest.listen) == ((), True, Listening(silence_s=9))
    assert task.constraints == (Constraint(("day",), "after", ("born",)),)
    assert task.pronunciations == {"arcada": ("AA R K EY D AH",)}
    assert (task.settings.confirm_below, task.warnings) == (0.8, ())
    assert repr(pickle.loads(pickle.dumps(task))) == repr(task)


def test_every_scalar_stays_the_text_that_was_typed(load):
    typed = ["yes", "no", "on", "10:30", "02142", "1917", "null", "1.50", "2025-06-11"]
    assert list(load(f"slots: {{city: {{values: [{', '.join(typed)}]}}}}\n{ASK}").slots["city"].values) == typed


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_task_from_a_word_processor(load, tmp_path, encoding):
    plain = repr(load(TRIP))
    curled = "".join(part + "\u201c\u201d"[n % 2] for n, part in enumerate(TRIP.split('"')))[:-1].replace("'", "\u2019")
    (tmp_path / "trip.yaml").write_bytes(curled.replace("\n", "\r\n").encode(encoding))
    assert repr(load_task(tmp_path / "trip.yaml")) == plain


def test_anchors_and_merges(load):
    task = load("slots:\n  city: &place {values: [Boston], label: town}\n  home: {<<: *place, label: home}\n" + ASK)
    assert (task.slots["home"].values, task.slots["home"].label) == ({"Boston": ()}, "home")


def test_finding_a_task(load, tmp_path, monkeypatch):
    load(CITY + ASK, {"mine/task.yaml": CITY + ASK})
    (tmp_path / "movie").mkdir()
    monkeypatch.chdir(tmp_path)
    assert [load_task(name).name for name in ("trip.yaml", "trip", "mine", "movie")] == [
        "trip",
        "trip",
        "mine",
        "movie",
    ]
    with pytest.raises(PhrasewiseError, match="did you mean 'movie'"):
        load_task("movies")


@pytest.mark.parametrize(
    ("name", "keys", "text"),
    [
        ("a.txt", "", "I, Robot\n\n  #Alive \ni, robot\n"),
        ("a.txt", "", '"I, Robot"\n#Alive\n'),
        ("a.csv", "", '"I, Robot"\n#Alive\n'),
        ("a.csv", "", 'Our list\nCity\n"I, Robot"\n#Alive\n'),
        ("a.csv", "", "year;city\n2004;I, Robot\n2020;#Alive\n2021;\n"),
        ("a.txt", ", column: Film Name", "year\tfilm name\n2004\tI, Robot\n2020\t#Alive\n"),
    ],
)
def test_lists_from_files(load, name, keys, text):
    task = load(f"slots: {{city: {{values_file: lists\\{name}{keys}}}}}\n{ASK}", {f"lists/{name}": text})
    assert list(task.slots["city"].values) == ["I, Robot", "#Alive"]


def test_aliases_from_a_file_join_those_in_the_task(load):
    text = "slots: {city: {values_file: a.csv, alias_column: also, values: {Boston: [Beantown]}}}\n" + ASK
    task = load(text, {"a.csv": "city,also\nNew York,NYC | the Big Apple\nBoston,Logan\nNew York,JFK\n"})
    assert task.slots["city"].values == {"Boston": ("Beantown", "Logan"), "New York": ("NYC", "the Big Apple", "JFK")}
    assert "gives no aliases" in load(text, {"a.csv": "city\nDenver\n"}).warnings[0].cause


def test_replacing_a_list(load):
    task = load(TRIP)
    assert task.with_values("city", ["Reno ", "reno", ""]).slots["city"].values == {"Reno": ()}
    assert task.with_values("city", {"Las Vegas": "Vegas"}).slots["city"].values == {"Las Vegas": ("Vegas",)}
    assert "Chicago" in task.slots["city"].values
    for slot, values in [("day", ["x"]), ("city", "Reno"), ("city", []), ("city", [1917])]:
        with pytest.raises(PhrasewiseError):
            task.with_values(slot, values)


def test_includes_are_read_once_and_the_including_file_wins(load):
    task = load(
        "include: [parts/a.yaml, parts/b.yaml]\nsettings: {confirm_below: 0.7}\nfillers: [um]\n" + ASK,
        {
            "parts/a.yaml": "include: b.yaml\nsettings: {reject_below: 0.4, confirm_below: 0.5}",
            "parts/b.yaml": "slots: {city: {values_file: cities.txt}}\nfillers: [well]",
            "parts/cities.txt": "Reno",
        },
    )
    assert (task.settings.reject_below, task.settings.confirm_below) == (0.4, 0.7)
    assert (list(task.slots["city"].values), len(task.fillers)) == (["Reno"], 2)


def test_lookup_rows_get_the_form_of_slot_values(load):
    task = load(
        """
        slots: {day: {type: date}, hour: {type: time}}
        subtasks: {ask: {prompt: 'Well?', phrases: '{day} {hour}'}}
        lookup: {file: a.csv, match: {day: Date, hour: Starts At}, answers: [{show: '{date}', say: '{results}'}]}
        """,
        {"a.csv": "Showings\nDATE;STARTS AT;price\n;;$\n6/11/2025;7:30 PM\n6/13/2025;9:15:00\nFriday;\n"},
    )
    assert task.lookups[0].match == {"day": "date", "hour": "starts_at"}
    rows = [(row["date"], row["starts_at"]) for row in task.lookups[0].rows]
    assert rows == [("2025-06-11", "19:30"), ("2025-06-13", "09:15"), ("Friday", "")]


def test_warnings(load):
    task = load("slots: {city: {values: [Boston]}, day: {type: date}}\nrules: {spare: x, loop: <loop>}\n" + ASK)
    assert [warning.cause for warning in task.warnings] == [
        "the rule <spare> is never used",
        "the rule <loop> can never finish",
        "nothing fills the slot 'day'",
    ]


def test_a_tag_that_nearly_names_a_slot_is_a_warning(load):
    task = load("slots: {city: {values: [Boston]}}\nanywhere: ['the hub {citty=Boston}', 'hi {mood=good}']\n" + ASK)
    assert [warning.hint for warning in task.warnings] == ["did you mean {city=Boston}?"]


@pytest.mark.parametrize(("last_row", "values"), [('Total,"$1,200",', ["Boston"]), ("Total,3,OK", ["Boston", "Total"])])
def test_a_spreadsheets_sum_is_no_value(load, last_row, values):
    task = load("slots: {city: {values_file: a.csv}}\n" + ASK, {"a.csv": f"city,cars,state\nBoston,2,MA\n{last_row}\n"})
    assert list(task.slots["city"].values) == values
    assert len(task.warnings) == ("Total" not in values)
