"""The published tables that ship with seal-des. README.md here names their sources."""
