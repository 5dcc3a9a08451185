"""What the oracle found, for a terminal, a program or a CI server."""
