"""The script of the bundled voice, and the programs that choose and render it."""
