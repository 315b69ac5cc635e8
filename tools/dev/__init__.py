"""What only developers run: the validation studies and the benchmark. It is not installed."""
