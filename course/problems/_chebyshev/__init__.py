"""Exercises for the lesson on Chebyshev filters."""

TOPIC = "04_chebyshev"
