from .folder import write_report
from .plots import plot_identification, plot_run

__all__ = ["plot_identification", "plot_run", "write_report"]
