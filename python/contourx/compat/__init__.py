"""Other packages' interfaces, on top of contourx."""
