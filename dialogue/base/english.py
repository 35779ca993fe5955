"""The word lists of english.yaml, and the forms of nouns."""

import re
from functools import cache
from pathlib import Path
from typing import Any

import yaml


@cache
def english() -> dict[str, Any]:
    loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)  # every scalar is text, and nothing is constructed
    return dict(yaml.load(Path(__file__).with_suffix(".yaml").read_bytes(), loader))


def plural(noun: str) -> str:
    if noun.endswith("s") or noun in english()["irregular_plurals"]:
        return str(english()["irregular_plurals"].get(noun, noun))
    return re.sub("(?<=[^aeiou])y$", "ie", noun) + ("es" if re.search("(ch|sh|x|z)$", noun) else "s")
