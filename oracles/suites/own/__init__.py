"""Suites that judge a method's mathematics through the solver's own convention.

A solver answers for what it promises. It is given problems of the sizes that it takes, scaled so
that its steps are stable, and only the claims that it makes are tested.
"""
