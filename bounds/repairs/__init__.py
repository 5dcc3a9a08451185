"""The repairs of the theorem's own quantities. That of a single step is in its lemma's folder."""
