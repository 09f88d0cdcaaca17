"""The on-disk format of a voice, and the tables derived from it."""
