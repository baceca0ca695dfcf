"""What is written once for every law: its functions, quantiles, moments and images."""
