"""A case at several angles of attack, and its polar."""
