"""Plots. Nothing else imports matplotlib or plotly."""
