"""The words that everything shares. No I/O, no clock."""
