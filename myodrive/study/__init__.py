"""The game paper's experiment in closed loop: virtual patients play under each mode of adaptation."""
