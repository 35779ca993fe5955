"""Tools for those who write tasks: a report on a task, and a task to start from."""
