"""Lists common first and last names: `python -m training.person_names FOLDER`.

The folder holds the name files of the 1990 United States census, which are in the public domain: dist.female.first,
dist.male.first and dist.all.last. Each has the commonest name first.
"""

import sys
from pathlib import Path

from recognizer.lexicon.common import PERSON_NAMES

MOST = 10_000  # from each file


def main() -> None:
    files = [Path(sys.argv[1], f"dist.{kind}") for kind in ("female.first", "male.first", "all.last")]
    names = {line.split()[0].lower() for file in files for line in file.read_text("ascii").splitlines()[:MOST]}
    PERSON_NAMES.write_text(" ".join(sorted(names)) + "\n", encoding="ascii")


if __name__ == "__main__":
    main()
