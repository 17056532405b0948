"""What to measure the search against: enumeration, a bound, baselines and experiments."""
