"""Scoring a task on labelled field data: manifests, runs, figures, reports and threshold tuning."""
