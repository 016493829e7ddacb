"""Hot lambdas become Python functions. Whatever goes wrong in one, the machine takes over."""
