"""The rules by which bulletins combine. Each function gives what is held after one more, and is pure."""
