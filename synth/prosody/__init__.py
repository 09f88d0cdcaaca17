"""From words to targets: the trained model and the pauses."""
