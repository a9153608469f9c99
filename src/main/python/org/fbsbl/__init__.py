"""Only a path to org.fbsbl.spark."""
