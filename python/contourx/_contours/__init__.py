"""Contours, the methods that draw them from a joint model, and design conditions."""
