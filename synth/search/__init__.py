"""Half-phone lattices, and the search through them."""
