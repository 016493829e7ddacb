"""How well error reports serve a learner, measured by planting slips in correct programs."""
