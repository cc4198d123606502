"""Support vector machines: the online classifier, its tuning, and the spheres that refuse untaught movements."""
