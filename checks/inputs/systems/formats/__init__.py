"""Readers of file formats. They check sizes before they allocate, and evaluate nothing."""
