"""Tools for those who write plans: lint, criteria tables, comparison and a first draft."""
