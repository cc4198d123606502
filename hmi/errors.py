"""The errors that are meant for a user's eyes."""


class InputError(Exception):
    """Something that the user can put right. The message is one sentence: the cause, then the remedy."""


class DamageError(InputError):
    """Something that was stored is no longer as it was written."""
