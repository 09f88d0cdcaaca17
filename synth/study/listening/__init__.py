"""The blind test: who hears what, the server and its page."""
