"""The loop of a call, which the terminal, the server and `test` share, and what is kept of a call."""
