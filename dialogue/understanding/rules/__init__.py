"""What speaks against each mention, and which slot it is for."""
