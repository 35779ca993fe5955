"""The commands that make every fitted file of the recognizer. See docs/training.md."""
