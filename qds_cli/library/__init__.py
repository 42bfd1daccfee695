"""The operations that the package exports, and that the commands are thin covers for."""
