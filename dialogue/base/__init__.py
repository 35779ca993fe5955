"""Plumbing that every part uses: messages, shipped files and the version."""
