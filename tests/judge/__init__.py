"""An independent judge of the views. Only `checks` and `stopping` import anything of the product."""
