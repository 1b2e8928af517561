"""The `hansho` command."""
