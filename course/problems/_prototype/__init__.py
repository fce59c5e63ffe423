"""Exercises for the lesson on transforming a low-pass prototype to other bands."""

TOPIC = "05_frequency_transformations"
