"""Start the phrasewise command line from a checkout."""

from dialogue.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
