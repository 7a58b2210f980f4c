"""Doing a plan's work, in local processes or on a Dask cluster."""
