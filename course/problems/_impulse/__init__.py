"""Exercises for the lesson on impulse invariance."""

TOPIC = "06_impulse_invariance"
