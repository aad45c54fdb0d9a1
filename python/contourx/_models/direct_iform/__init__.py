"""Direct-IFORM."""
