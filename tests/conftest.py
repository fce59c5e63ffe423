"""Settings for the whole suite: property tests are seeded and quick, and never timed."""

from hypothesis import HealthCheck, settings

settings.register_profile(
    "course",
    derandomize=True,
    max_examples=30,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("course")
