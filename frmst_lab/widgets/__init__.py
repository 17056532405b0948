"""What a student can move or press: the stepper, slider explorers and the upload form."""
