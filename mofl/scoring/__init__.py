"""What a layout costs, and how good that is."""
