"""Calling staff in: who is called and why, what they answer, and who chases the silent."""
