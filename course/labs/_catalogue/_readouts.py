"""Words that the readouts of several labs share."""


def tick(margin_db: float) -> str:
    """Return a tick for a band that is met, and a cross for one that is missed."""
    return "✓" if margin_db >= 0 else "✗"
