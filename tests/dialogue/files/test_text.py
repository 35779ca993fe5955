import unicodedata

import pytest

from dialogue.files import clean, read_text, resolve
from recognizer.base.errors import PhrasewiseError

TEXT = "Amélie\nOcean\u2019s 11\nSão João\n"


@pytest.fixture
def read(tmp_path):
    def read(data, **limit):
        (tmp_path / "list.txt").write_bytes(data)
        return read_text(tmp_path / "list.txt", **limit)

    return read


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_encodings_and_line_ends(read, encoding, line_end):
    assert read(TEXT.replace("\n", line_end).encode(encoding)) == TEXT


def test_a_windows_byte_in_utf8(read):
    assert read("Amélie\n".encode("cp1252") + "Léon".encode()) == "Amélie\nLéon"


def test_text_copied_from_elsewhere(read):
    assert read(unicodedata.normalize("NFD", TEXT).replace(" ", "\xa0").encode()) == TEXT
    assert read(b"```yaml\na: b\n```\n") == "\na: b\n"


@pytest.mark.parametrize(("text", "encoding"), [("Москва", "cp1251"), ("层被哼快", "gbk"), ("墓比表キズ", "cp932")])
def test_another_code_page_is_not_guessed(read, text, encoding):
    with pytest.raises(PhrasewiseError, match="encoding") as raised:
        read(f"Boston\n{text}\n".encode(encoding))
    assert raised.value.place.line == 2


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"PK\x03\x04abc", "workbook"),
        (b"{\\rtf1 a}", "RTF"),
        (bytes(range(256)), "not a text"),
        (b"\xff\xfea", "UTF-16"),
    ],
)
def test_files_that_are_not_text(read, data, cause):
    with pytest.raises(PhrasewiseError, match=cause):
        read(data)


def test_size_limit(read):
    with pytest.raises(PhrasewiseError, match="limit of 1 MB"):
        read(b"a" * (2**20 + 1), limit=2**20)


def test_missing_file_and_folder(tmp_path):
    with pytest.raises(PhrasewiseError, match="no such file"):
        read_text(tmp_path / "none.txt")
    with pytest.raises(PhrasewiseError, match="folder"):
        read_text(tmp_path)


def test_clean():
    assert clean(" \x1b[31mOcean\u2019s\x1b[0m \t\n \u201c11\u201d\0") == 'Ocean\'s "11"'


@pytest.mark.parametrize(
    "written",
    [
        "audio/a b.wav",
        "audio\\a b.wav",
        ".\\Audio\\A B.WAV",
        '"audio\\a b.wav"',
        "C:\\Users\\me\\calls\\audio\\a b.wav",
    ],
)
def test_paths_from_windows(tmp_path, written):
    (tmp_path / "audio").mkdir()
    (tmp_path / "audio" / "a b.wav").touch()
    (tmp_path / "a b.wav").touch()
    assert resolve(tmp_path, written).samefile(tmp_path / "audio" / "a b.wav")


def test_a_missing_path_is_returned_for_its_reader_to_report(tmp_path):
    assert resolve(tmp_path, "audio\\none.wav") == tmp_path / "audio" / "none.wav"
    assert resolve(tmp_path, "a\0b" * 500).parent == tmp_path
