"""phrasewise: offline spoken dialogue."""
