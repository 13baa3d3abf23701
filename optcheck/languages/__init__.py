"""Running a submission's functions: in Python, in Octave, or by the protocol in any language.

Each language finds functions, describes them, makes the call that it is told to make and returns
plain data. What the arguments and results mean is for `oracles.conventions` to say.
"""
