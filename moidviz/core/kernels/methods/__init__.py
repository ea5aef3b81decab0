"""The published methods, each as its paper has it, failures included."""
