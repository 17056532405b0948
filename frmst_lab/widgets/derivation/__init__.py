"""The stepper for derivations: a line, a layer of the picture and a reason at each move."""
