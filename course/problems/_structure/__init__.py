"""Exercises for the lesson on filter structures."""

TOPIC = "10_filter_structures"
