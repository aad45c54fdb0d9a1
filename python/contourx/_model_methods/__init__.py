"""The joint models and their contours, by name."""
