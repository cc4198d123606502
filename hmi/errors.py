"""The one error that is meant for a user's eyes."""


class InputError(Exception):
    """Something that the user can put right. The message is one sentence: the cause, then the remedy."""
