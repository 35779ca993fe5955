"""Refuses to start a server that others could reach with nothing to keep them out."""

from ipaddress import ip_address

from dialogue.serve.settings import Settings
from recognizer.base.errors import PhrasewiseError


def is_loopback(host: str) -> bool:
    try:
        return host.lower() == "localhost" or ip_address(host).is_loopback
    except ValueError:
        return False


def check_exposure(settings: Settings) -> None:
    beyond = settings.public_url if is_loopback(settings.host) else settings.host
    if beyond and not (settings.token or settings.twilio_token):
        hint = "set PHRASEWISE_TOKEN or --token; for Twilio alone, TWILIO_AUTH_TOKEN or --twilio-token"
        raise PhrasewiseError(f"other machines could reach {beyond}, so a token is needed", hint=hint)
    if settings.audiosocket_port is not None and not (is_loopback(settings.host) or settings.peers):
        hint = "name Asterisk's address, as in --allow-peer 192.0.2.10"
        raise PhrasewiseError("AudioSocket has no token, so beyond this machine it needs a list of peers", hint=hint)
