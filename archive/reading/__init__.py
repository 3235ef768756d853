"""What is kept of a person's reading."""
