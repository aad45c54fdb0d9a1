"""From a hindcast to a design basis."""
