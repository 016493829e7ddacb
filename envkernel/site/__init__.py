"""Building a static site on which the course runs with no server."""
