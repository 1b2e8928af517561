"""Taking observations in, and speaking when our own area changes."""
