"""Task files: their model, and the loader that checks them."""
