"""What the paper leaves open: how Riccati equations, spectra and searches are computed."""
