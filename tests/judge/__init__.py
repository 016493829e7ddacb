"""An independent judge of the views. Only `checks` imports anything of the product."""
