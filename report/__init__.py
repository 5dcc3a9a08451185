"""What a person sees. The names in `__all__` are public, and so is the command line."""

from .folder import write_report
from .identify.plot import plot_identification

__all__ = ["plot_identification", "write_report"]
