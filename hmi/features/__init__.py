"""From raw samples to the points that the classifier sees: filters, a growing window and the encoding."""
