"""Studies that run whole methods by name: for the command line, comparisons and many sites."""
