"""From cells to values in SI units: what each column holds, and what its codes mean."""
