"""Which decoder this is. Each session and profile records it."""

# Raise it with any change that makes the same samples and profile give other decisions, in either preset.
DECODER_VERSION = 2
