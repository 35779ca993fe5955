import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dialogue.files import DateColumn, read_table, read_time
from recognizer.base.errors import PhrasewiseError

ROWS = [{"title": "I, Robot", "show_time": "19:30"}, {"title": "Ocean's 11", "show_time": ""}]
PLAIN = 'title,show_time\n"I, Robot",19:30\nOcean\'s 11,\n'
SAVED = {
    "plain": PLAIN,
    "semicolons": "title;show_time\nI, Robot;19:30\nOcean's 11;",
    "tabs": "title\tshow_time\nI, Robot\t19:30\nOcean's 11\n",
    "sep line": "sep=|\ntitle|show_time\nI, Robot|19:30\nOcean's 11|\n",
    "title above": f"Listings for June,\n\n{PLAIN}",
    "empty rows and columns": '\n,title,show_time,\n,,,\n,"I, Robot",19:30,\n  \n,Ocean\'s 11,,\n,,,\n',
    "header case and spaces": 'TITLE , Show Time\n "I, Robot", 19:30 \nOcean\'s 11,\n',
    "curly quotes": "title,show_time\n\u201cI, Robot\u201d,19:30\nOcean\u2019s 11,\n",
}


@pytest.fixture
def read(tmp_path):
    def read(text, expected=("title",)):
        (tmp_path / "table.csv").write_text(text, encoding="utf-8")
        return read_table(tmp_path / "table.csv", expected)

    return read


@pytest.mark.parametrize("expected", [(), ("Title", "absent")])
@pytest.mark.parametrize("form", SAVED)
def test_tables_as_people_save_them(read, form, expected):
    assert [row.cells for row in read(SAVED[form], expected).rows] == ROWS


def test_expected_names_tell_the_header_from_details_above_it(read):
    table = read(f"Exported by,box office\nDate,June\n{PLAIN}")
    assert (table.line, table.columns) == (3, ("title", "show_time"))


def test_rows_know_their_lines(read):
    assert [row.line for row in read('sep=,\ntitle,note\n\na,"two\nlines"\nb,c\n').rows] == [4, 6]


@pytest.mark.parametrize(
    ("text", "cause", "line"),
    [
        ("title,time\nUp,1\nI, Robot,2\n", "3 cells", 3),
        ('title,time\n"Up,1\nJaws,2\n', "never closed", 2),
        ("title,Title\na,b\n", "two columns", 1),
        ("\n\n", "empty", None),
    ],
)
def test_ambiguous_tables_name_the_cause(read, text, cause, line):
    with pytest.raises(PhrasewiseError, match=cause) as raised:
        read(text)
    assert raised.value.place.line == line


def test_an_open_quote_counts_only_under_the_files_own_separator(read):
    assert read('title;size\nTall,"ish;12\n').rows[0].cells == {"title": 'Tall,"ish', "size": "12"}


@given(st.binary(max_size=40) | st.text('ab,;\t"\n\r \u201c\u201d\x03', max_size=40).map(str.encode))
def test_any_bytes_give_a_table_or_our_error(tmp_path, data):
    (tmp_path / "any.csv").write_bytes(data)
    with contextlib.suppress(PhrasewiseError):
        table = read_table(tmp_path / "any.csv", ["a"])
        assert all(tuple(row.cells) == table.columns for row in table.rows)


@pytest.mark.parametrize(
    "cell",
    [
        *("2025-06-13", "2025/6/13", "6/13/2025", "13/06/2025", "6/13/25", "13.06.2025", "45821"),
        *("13 Jun 2025", "13-Jun-25", "Friday, June 13, 2025", "2025-06-13 00:00:00", "6/13/2025 0:00"),
    ],
)
def test_dates_from_a_spreadsheet(cell):
    assert DateColumn([cell]).iso(cell) == "2025-06-13"


def test_the_column_settles_the_order_of_day_and_month():
    assert DateColumn(["3/4/2027", "3/14/2027"]).iso("3/4/2027") == "2027-03-04"
    assert DateColumn(["3/4/2027", "14/3/2027"]).iso("3/4/2027") == "2027-04-03"
    with pytest.raises(PhrasewiseError, match="ambiguous"):
        DateColumn(["3/4/2027"]).iso("3/4/2027")


@pytest.mark.parametrize("cell", ["Friday", "", "2025-02-31", "31/31/2025", "1917"])
def test_cells_that_are_no_date(cell):
    assert DateColumn([cell]).iso(cell) is None


def test_times_from_a_spreadsheet():
    assert {read_time(cell) for cell in ("19:30", "19:30:00", "7:30 PM", "7:30:00 p.m.", "0.8125")} == {"19:30"}
    assert [read_time(cell) for cell in ("12:30 AM", "12pm", "9:05")] == ["00:30", "12:00", "09:05"]
    assert {read_time(cell) for cell in ("7", "25:00", "13 pm", "soon")} == {None}
