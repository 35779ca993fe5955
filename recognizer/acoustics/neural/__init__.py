"""The neural acoustic model: a pretrained encoder, and networks of our own around it."""
