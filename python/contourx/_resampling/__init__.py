"""Block resampling, and its models of the blocks' peaks."""
