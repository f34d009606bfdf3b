"""What the pointer does on the canvas, one module for each tool."""
