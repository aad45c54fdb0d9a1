"""The semi-parametric angular-radial model."""
