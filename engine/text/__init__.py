"""Translation, and numbers and lists as an engineer writes them."""
