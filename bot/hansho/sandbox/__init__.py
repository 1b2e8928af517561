"""Loopback stand-ins for Slack and for the agency's feeds, for the demo and for tests."""
