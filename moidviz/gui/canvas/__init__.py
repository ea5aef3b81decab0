"""Back ends that draw the plain data of ``workspace.drawing``."""
