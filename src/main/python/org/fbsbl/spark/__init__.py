"""PySpark looks for the stage of a loaded pipeline under the name of its Java class."""

from fbsbl import FbsblTransformer

__all__ = ["FbsblTransformer"]
