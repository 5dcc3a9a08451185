"""What a statement is, how one instance of it is decided, and how a verdict follows."""
