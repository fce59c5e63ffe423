"""The course's colours, after Okabe and Ito's set for colour-blind readers."""

INPUT = "#B8740A"
FILTER = "#0072B2"
OUTPUT = "#009E73"
ALERT = "#D55E00"
ACCENT = "#C2659B"
GUIDE = "#808890"
INK = "#1F2328"
GRID = "#E6E8EB"

SERIES = (FILTER, ALERT, OUTPUT, ACCENT, "#56B4E9", "#E69F00", INK)
"""For curves that are compared with each other, in this order."""
