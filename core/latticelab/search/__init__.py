"""The component-by-component search for a generating vector."""
