"""`course gradescope`: the autograder zip, and the program that runs inside it."""

from course.classroom._gradescope._bundle import gradescope

__all__ = ["gradescope"]
