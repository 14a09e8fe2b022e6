"""Integration experiments: integrands, competing point sets, and their errors against N."""
