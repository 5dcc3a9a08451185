"""What each claim asserts, as code that can be evaluated on one instance.

The audit and the certificate verifier share these, so nothing here searches or uses the fast
engine. A module lists its statements in `STATEMENTS`.
"""
