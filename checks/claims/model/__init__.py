"""Model and identification."""
