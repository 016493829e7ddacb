"""The stepper and the quiz, on ipywidgets."""

import ipywidgets

ipywidgets.register_comm_target()
