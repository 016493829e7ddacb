"""A run as a log of steps that holds no live object, and the quiz on it."""
