"""What the paper lacks. Each file holds one subclass of Steps, which overrides the rule that it changes."""
