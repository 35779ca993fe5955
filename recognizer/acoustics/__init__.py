"""The acoustic model: front end, model files and state scores."""
