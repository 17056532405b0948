"""A branch and bound, one subproblem at a time."""
