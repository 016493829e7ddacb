"""Questions about a run, the learner's answers as a picture, and new programs to ask about."""
