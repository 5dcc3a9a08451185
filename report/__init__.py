"""What a person sees. The names in `__all__` are public, and so is the command line."""

from .folder import write_report
from .plots import plot_identification, plot_run

__all__ = ["plot_identification", "plot_run", "write_report"]
