"""From the flags of `myodrive play` to a finished drive."""
