"""The common look of plots. matplotlib loads with the first figure."""
