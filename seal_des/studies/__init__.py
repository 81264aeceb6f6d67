"""What the order and the dates of events do to the answer."""
