"""However a database's address is mistyped, no piece of its password is shown. No database listens at these."""

import socket
import traceback

import pytest

from dialogue.cli import main
from dialogue.storage import FormStore
from recognizer.base.errors import PhrasewiseError

pytest.importorskip("psycopg")

SIGNS = ["", "%", "%ff", "%00", "%40", "@", "/", "?", "?a=", "&", "&a=", "#", ":", " ", "[", ",", "=", "\n", "é", "@a/"]
ADDRESSES = [
    "postgresql://voice:{password}@{host}/forms",
    "postgres://voice:{password}@{host}",
    "postgresql://voice@{host}/forms?password={password}",
    "postgresql://{host}/forms?user=voice&password={password}&sslmode=disable",
    "postgresql://{host}?password={password}",
    "postgresql+psycopg://voice:{password}@{host}/forms",
    "POSTGRESQL://voice:{password}@{host}/forms",
    "postgresql:/voice:{password}@{host}/forms",
    "host=127.0.0.1 password={password}",
]


@pytest.fixture
def host(tmp_path, monkeypatch):
    """A port on loopback that refuses connections. No other host is ever looked up."""
    resolve = socket.getaddrinfo
    monkeypatch.setattr(
        socket,
        "getaddrinfo",
        lambda name, *a, **k: resolve(name, *a, **k) if name == "127.0.0.1" else pytest.fail(name),
    )
    monkeypatch.chdir(tmp_path)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        yield f"127.0.0.1:{closed.getsockname()[1]}"


@pytest.mark.parametrize("address", ADDRESSES)
def test_no_error_shows_a_piece_of_the_password(address, host, tmp_path):
    for sign in SIGNS:
        url = address.format(password=f"hush{sign}quiet", host=host)
        with pytest.raises(PhrasewiseError) as raised:
            FormStore(url).save("car", {})
        shown = "".join(traceback.format_exception(type(raised.value), raised.value, None))
        assert "hush" not in shown and "quiet" not in shown
    assert not list(tmp_path.glob("*hush*")) and not list(tmp_path.glob("*:"))


def test_the_error_says_how_to_write_the_password(host, capsys):
    assert main(["forms", "--db", f"postgresql://voice:50%off@{host}/forms"]) == 2
    message = capsys.readouterr().err
    assert "%25" in message and "50%off" not in message


@pytest.mark.parametrize(
    ("url", "name"),
    [
        ("postgresql://voice:50%25off?#!@db.example.com:5432/forms", "postgresql://voice@db.example.com:5432/forms"),
        ("postgresql://db.example.com/forms?user=me@corp&password=a@b", "postgresql://db.example.com/forms"),
        ("postgres://[2001:db8::1]:5433,b.example.com/forms", "postgres://[2001:db8::1]:5433,b.example.com/forms"),
        ("postgresql:///forms?host=/run/postgresql", "postgresql:///forms"),
        ("postgresql://%2Frun%2Fpostgresql?dbname=forms", "postgresql://%2Frun%2Fpostgresql"),
        ("postgresql://", "postgresql://"),
        ("me@work.db", "me@work.db"),
        ("backup-10:30.db", "backup-10:30.db"),
    ],
)
def test_sound_addresses_are_taken_and_named(url, name):
    assert FormStore(url).database.name == name
