"""What leaves the page: the vector, the points, a script, a figure's data, and a view as one HTML file.

Each is made from the same descriptions as the page.
"""
