"""From a task and a caller's turn, spoken or typed, to slots."""
