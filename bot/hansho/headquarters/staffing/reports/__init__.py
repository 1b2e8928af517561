"""What the field reports, the damage that it adds up to, and the help that this calls for."""
