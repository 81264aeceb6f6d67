"""One module for each kind of outcome, which registers its report with ``describe``."""
