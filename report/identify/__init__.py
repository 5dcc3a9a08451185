"""What `lqgopt identify` and `lqgopt system` show: tables, JSON and the plot."""
