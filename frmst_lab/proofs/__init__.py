"""What can be proved about a tree: bounds on z, and that no tree is better."""
