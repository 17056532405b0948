"""Shapes, LR fuzzy numbers, fuzzy goals, possibility and necessity."""
