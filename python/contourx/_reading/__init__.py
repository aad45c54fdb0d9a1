"""File to table."""

from .read import read

__all__ = ["read"]
