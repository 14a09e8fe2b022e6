"""What a figure is: plots, colours, wording, the glossary, and how figures are arranged in views and tabs.

These are plain descriptions, free of Panel and Bokeh.
"""
