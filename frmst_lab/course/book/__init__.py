"""The course as a static website. Start at ``building.py``."""
