"""Structural responses, and their long-term extremes. `contourx.responses` is the public face."""
