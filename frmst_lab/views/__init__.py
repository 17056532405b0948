"""Pictures, slider explorers and the stepper."""
