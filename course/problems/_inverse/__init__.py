"""Exercises for the lesson on the inverse z-transform and difference equations."""

TOPIC = "02_inverse_z_transform"
