"""How large a problem may be. Past these, it is refused at once."""

from course._errors import CourseError

MAX_ORDER = 64  # poles away from the origin, counted with multiplicity
MAX_ORDER_WITH_LETTERS = 8
MAX_ORDER_INVERTED_WITH_LETTERS = 4  # unless there are only one or two poles, written without roots
MAX_RAMP = 12  # k in n^k cos(wn)
MAX_SPAN = 4096  # samples in a list, and powers of z in a numerator
MAX_SHIFT = 1000  # k in u[n-k] and δ[n-k]
MAX_ZEROS = 1000  # the most that are located
MAX_TERMS = 200  # of a sequence, once multiplied out
MAX_QUOTIENT_TERMS = 100  # of a long division
MAX_POINTS = 10_000_000  # at which a sequence is evaluated in one call


def require(size: float, limit: int, what: str) -> None:
    """Refuse a size that is past its limit."""
    if size > limit:
        raise CourseError(f"{what} is {size:.0f}, and the limit is {limit}. Try a smaller problem.")
