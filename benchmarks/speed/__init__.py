"""optcheck beside its peers: the same inputs, in turns, with both answers checked."""
