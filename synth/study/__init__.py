"""Listening tests: define one, make its stimuli, have people listen, and analyse what they answered."""
