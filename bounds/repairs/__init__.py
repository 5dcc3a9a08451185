"""The nearest true statement for each bound that is false as printed."""
