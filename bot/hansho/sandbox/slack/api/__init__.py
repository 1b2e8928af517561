"""The Web API: a gateway that authenticates and records, and the methods behind it."""
