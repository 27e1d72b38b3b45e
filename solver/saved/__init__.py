"""What the dashboard keeps: shops and plans on disk, and the runs that make them."""
