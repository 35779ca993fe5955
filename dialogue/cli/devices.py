"""`phrasewise devices`: the microphones that `talk --device` can choose from."""

import argparse

from dialogue.base.console import print_json, print_text
from dialogue.cli import options

EXAMPLES = """\
phrasewise devices
phrasewise talk car --device 2
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_json(parser)


def run(args: argparse.Namespace) -> int:
    from dialogue.live.devices import input_devices

    for device in input_devices():
        if args.json:
            print_json(device._asdict())
        else:
            channels = "mono" if device.channels == 1 else f"{device.channels} channels"
            default = ", the default" if device.default else ""
            print_text(f"{device.number:3}  {device.name}  ({device.rate} Hz, {channels}{default})")
    return 0
