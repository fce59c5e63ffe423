"""What every kind is built on. Each other private module of `course.problems` is a topic."""
