"""Minimising a unimodal function of one variable from its values alone."""
