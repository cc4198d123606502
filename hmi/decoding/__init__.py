"""From samples to decisions: the decoder, the pipeline that joins it to its learner, and the thread that runs it."""
