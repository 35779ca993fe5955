"""From mentions to acts."""
