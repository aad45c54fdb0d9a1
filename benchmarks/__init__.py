"""Speed and memory beside peers and baselines. docs/benchmarks.md gives the method."""
