"""One interpreter, and running code in it: for real, or as a trial that changes nothing."""
