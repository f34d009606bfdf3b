"""Estimates of the known biases of the sums over cut sets, to be shown beside a result.

They change no result. Each module estimates one cause, as an amount to add to the yearly totals,
and `estimator.py` decides which are large enough to mention.
"""
