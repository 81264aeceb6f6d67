"""The report of single seals."""
