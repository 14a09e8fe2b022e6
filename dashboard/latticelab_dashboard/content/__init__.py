"""What there is to show: the lab's tabs, the lessons, the scenes, and the catalogue that lists them."""
