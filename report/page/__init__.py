"""The report as one HTML file, drawn from `report.json` alone."""
