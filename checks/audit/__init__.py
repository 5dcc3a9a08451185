"""Running an audit, and its result as a JSON document."""
