"""What the user can set: each setting's one declaration, the live state, its frozen snapshot, and links.

Nothing here knows how a figure looks.
"""
