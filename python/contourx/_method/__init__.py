"""How a method declares itself to the command line, comparisons and many sites."""
