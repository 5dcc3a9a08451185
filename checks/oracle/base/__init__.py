"""What every op is built from: fields, decimals, draws and measures of rounding."""
