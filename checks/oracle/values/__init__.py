"""What ops take and give: how a value is read, drawn at random and written."""
