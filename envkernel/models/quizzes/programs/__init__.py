"""Writers of practice programs, one for each topic. Each puts a program together from parts chosen at random."""
