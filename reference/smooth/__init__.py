"""Descent methods for smooth functions. Each chooses directions; a step rule says how far to go.

"Nocedal and Wright" is their Numerical Optimization, second edition, 2006.
"""
