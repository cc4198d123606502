"""What the screens' buttons set in motion: connecting, starting an activity, and getting records out."""
