"""The stepper. Python records and words a run; the scripts in assets/ only show it."""
