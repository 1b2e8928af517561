"""`hansho demo`: the real bot, a scenario, and a town hall of sample people."""
