"""The opening of Appendix D: whether SysId's basis may be ignored."""
