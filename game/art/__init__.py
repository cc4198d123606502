"""Pictures: the SVG art at any size, the landscapes, the road and the car."""
