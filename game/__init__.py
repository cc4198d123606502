"""The game: the rules of the road, the screens and the drawing."""
