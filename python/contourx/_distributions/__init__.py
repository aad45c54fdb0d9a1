"""Distributions of one variable. `contourx.distributions` is their public face."""
