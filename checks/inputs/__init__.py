"""What users give: systems and recorded experiments."""
