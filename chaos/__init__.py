"""The fault run: a storm on two replicas while things break, and then a count of what was lost."""
