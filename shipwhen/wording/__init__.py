"""Numbers into the words of a project manager. Every page and report shares them."""
