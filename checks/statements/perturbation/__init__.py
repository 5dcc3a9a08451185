"""Appendix C: how far SysId moves when M does, and the basis in which it answers."""
