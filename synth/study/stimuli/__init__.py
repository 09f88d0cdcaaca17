"""From a study and a voice to a folder of sounds and trials."""
