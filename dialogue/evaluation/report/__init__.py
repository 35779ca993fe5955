"""The evaluation report: one HTML file with no scripts, which loads nothing from elsewhere."""
