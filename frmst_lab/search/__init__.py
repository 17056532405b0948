"""The tabu search. Start reading at steps.py, which stands beside the paper."""
