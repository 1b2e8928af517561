"""Archived telegrams and readings through the live rules, on their own clock."""
