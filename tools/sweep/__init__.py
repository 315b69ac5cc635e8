"""A case at several angles of attack, and its polar."""

# burble's exit statuses, which are the sweep's too.
BAD_INPUT, DIVERGED, WRITE_FAILED, STOPPED = 2, 3, 4, 75


class SweepError(Exception):
    """Bad input, with the message for the user."""
