"""A market that is split into partitions: the courier process, and the names of the streams."""
