"""Sections 3.1 and 3.2: from data to the ARX model, a realisation and confidence sets."""
