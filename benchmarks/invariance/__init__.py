"""Whether a verdict survives changes to the problem that leave the answer right, or wrong."""
