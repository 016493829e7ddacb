"""Other accounts of the same program: substitution, big-step derivations, and both beside dynamic scope."""
