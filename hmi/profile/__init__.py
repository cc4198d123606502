"""All that the decoder knows of one arm."""

from hmi.profile.profile import Profile

__all__ = ["Profile"]
