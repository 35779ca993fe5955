"""The version of phrasewise, which the build reads from here."""

VERSION = "1.3.0"
