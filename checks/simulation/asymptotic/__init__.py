"""What the audit measures with the asymptotic engine, at horizons that no simulation reaches."""
