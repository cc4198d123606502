"""Where the electrodes sit now compared with calibration, and finding that out from play."""
