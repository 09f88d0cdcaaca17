"""Texts of any length, from arguments, files and pipes, spoken to files, pipes and speakers in level memory."""
