"""What is drawn over the road. Each says its piece in words or shape as well as colour, and none flashes."""
