"""What every other package shares: errors, arguments, quantities, files, progress and saving."""
