"""MyoDrive: a driving game for rehabilitation, steered by forearm EMG."""
