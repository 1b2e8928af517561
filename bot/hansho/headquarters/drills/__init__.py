"""Rehearsals in the real workspace."""
