"""Plants faults in the formulas, and reports what notices them. See docs/mutants.md."""
