"""What a person sees. The names in `__all__` are public, and so is the command line."""

from .folder import write_report

__all__ = ["write_report"]
