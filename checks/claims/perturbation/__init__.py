"""Appendix C, and the change of basis that opens Appendix D."""
