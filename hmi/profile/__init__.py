"""All that the decoder knows of one arm."""

from hmi.profile.archive import MOST_PROFILE_BYTES
from hmi.profile.profile import Profile

__all__ = ["MOST_PROFILE_BYTES", "Profile"]
