"""One function for each command. The command line only parses flags and prints the results."""
