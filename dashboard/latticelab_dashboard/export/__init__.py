"""What leaves the page: the vector, the points, a script, and a figure's data.

Each is made from the same descriptions as the page.
"""
