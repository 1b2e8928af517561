"""Cases: a situation, and what a plan should say about it."""
