"""Joint distributions of single states."""
