"""Systems to run on: files, shipped examples and a random generator."""
