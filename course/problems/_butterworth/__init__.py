"""Exercises for the lesson on Butterworth filters."""

TOPIC = "03_butterworth"
