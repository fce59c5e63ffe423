"""Exercises for the lesson on FIR design by windows."""

TOPIC = "09_fir_windows"
