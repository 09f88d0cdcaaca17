"""Sound out: files, streams and speakers."""
