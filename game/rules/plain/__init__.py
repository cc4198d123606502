"""The game paper's straight road, with its barriers, lights and gates."""
