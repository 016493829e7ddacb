"""Errors as a learner should read them, and the hints that go with them."""
