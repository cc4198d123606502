"""The arm itself, from its EMG and its cues alone. Nothing here sees the classifier, so learning cannot flatter it."""
