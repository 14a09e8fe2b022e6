"""A display that follows its settings: in a served page or a notebook, with figures computed in the background.

The browser sends acts to a `Board`, which changes the state, and sends back what has changed on the screen.
"""
