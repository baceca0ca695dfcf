"""The paper's own algorithms: its matrices, their elimination, and their run on mpmath."""
