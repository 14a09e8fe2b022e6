"""What the user has set, and the problem that follows from it. Nothing here draws."""
