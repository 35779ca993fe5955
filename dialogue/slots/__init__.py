"""The slot types: how each is said, what the words mean, and how a value is read back."""
