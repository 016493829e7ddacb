"""Where each shape goes. Start with placer.py, which draws on the others."""
