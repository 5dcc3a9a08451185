"""An implementation that is wrong, so that every key of a failure is written."""


def dare(given):
    return {"X": given["Q"]}
