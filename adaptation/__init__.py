"""Learning: the online SVM, the spheres that refuse strangers, and recovery from a shift."""
