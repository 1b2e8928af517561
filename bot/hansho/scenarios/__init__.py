"""Scenarios: what happens and when, as a town writes it, for drills and the demo."""
