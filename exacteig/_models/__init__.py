"""What matrix an ensemble stands for, and which law serves each of its statistics."""
