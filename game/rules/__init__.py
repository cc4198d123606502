"""The game itself, with no screen: the road, the car, scoring, difficulty and the target-reaching test."""
