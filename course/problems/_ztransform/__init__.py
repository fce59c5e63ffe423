"""Exercises for the lesson on the z-transform and its region of convergence."""

TOPIC = "01_z_transform_roc"
