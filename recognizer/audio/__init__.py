"""Sound on its way in: files, conversion to 16 kHz mono, and finding speech in a stream."""
