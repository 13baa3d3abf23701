"""MATLAB's function files, run in GNU Octave by a client of the protocol."""
