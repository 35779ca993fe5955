"""Plumbing that every stage uses: errors, limits, folders and compiled kernels."""
