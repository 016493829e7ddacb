"""An independent judge of the views. `data`, `evaluator` and `library` import nothing of the product."""
