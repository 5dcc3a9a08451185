"""The end of Appendix C: the errors in Â, in its inverse and in L̂."""
