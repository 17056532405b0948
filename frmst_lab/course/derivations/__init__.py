"""What the stepper for derivations shows: the transform, the sum of LR numbers, and the variance update."""
