"""Exercises for the design studio."""

TOPIC = "11_design_studio"
