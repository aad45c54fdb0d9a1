"""Hierarchical models: chains of conditional distributions."""
