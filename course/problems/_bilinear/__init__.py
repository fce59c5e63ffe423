"""Exercises for the lesson on difference methods, the bilinear map and warping."""

TOPIC = "07_bilinear_warping"
