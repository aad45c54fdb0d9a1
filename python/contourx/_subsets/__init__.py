"""Contours for each sector of direction, or each month."""
