"""A question that the student answers before the answer shows."""
