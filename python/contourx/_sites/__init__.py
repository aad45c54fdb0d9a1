"""Contours at many sites, on Dask."""
