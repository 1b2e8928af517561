"""A clause's condition, as a tree of immutable nodes. Each is true, false or unknown (None)."""
