"""Making one run: in this process, in a supervised process, or on a Dask worker."""
