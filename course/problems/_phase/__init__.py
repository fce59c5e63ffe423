"""Exercises for the lesson on the four linear-phase types."""

TOPIC = "08_linear_phase_types"
