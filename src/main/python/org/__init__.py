"""Only a path to org.fbsbl.spark."""

__path__ = __import__("pkgutil").extend_path(__path__, __name__)
