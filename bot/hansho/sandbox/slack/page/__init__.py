"""The browser page: its routes, the state it draws, and its static files."""
