"""Logs, which are read in layers: a wrapper, a head and a body. Also their levels."""
