"""The file formats of systems and records. Readers check sizes first, and evaluate nothing."""
