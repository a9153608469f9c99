"""fbsbl for PySpark. Start Spark with fbsbl.jar in both --jars and --py-files."""

from __future__ import annotations

from pyspark.ml.param import Param, Params, TypeConverters
from pyspark.ml.util import JavaMLReader, JavaMLWritable, MLReadable
from pyspark.ml.wrapper import JavaTransformer
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql.utils import is_remote

__all__ = ["FbsblTransformer", "summarize"]

_PACKAGE = "org.fbsbl.spark"


def _require_classic(spark: SparkSession | None = None) -> None:
    if is_remote() or ".connect." in type(spark).__module__:
        raise RuntimeError(
            "fbsbl needs a classic Spark session, and this one uses Spark Connect, which gives"
            " Python no access to the JVM. Start the program with spark-submit, without --remote,"
            " SPARK_REMOTE or spark.api.mode=connect."
        )


class FbsblTransformer(JavaTransformer, JavaMLWritable, MLReadable):
    """Turns a DataFrame of frames into one of estimates, as the text of a job file says."""

    job: Param[str] = Param(
        Params._dummy(),
        "job",
        "the text of a job file, of which the model and the solver are read",
        typeConverter=TypeConverters.toString,
    )

    def __init__(self, *, job: str | None = None) -> None:
        super().__init__()
        _require_classic()
        self._java_obj = self._new_java_obj(f"{_PACKAGE}.FbsblTransformer", self.uid)
        if job is not None:
            self.setJob(job)

    def setJob(self, value: str) -> FbsblTransformer:
        self._set(job=value)
        return self

    def getJob(self) -> str:
        return str(self.getOrDefault(self.job))

    def tracks(self, estimates: DataFrame) -> DataFrame:
        """Follows the sources of some estimates through time, as the job's `tracks` say."""
        _require_classic(estimates.sparkSession)
        self._transfer_params_to_java()
        return DataFrame(self._java_obj.tracks(estimates._jdf), estimates.sparkSession)

    @classmethod
    def read(cls) -> JavaMLReader:
        _require_classic()
        return _Reader(cls)


class _Reader(JavaMLReader):
    @classmethod
    def _java_loader_class(cls, clazz: object) -> str:
        return f"{_PACKAGE}.FbsblTransformer"


def summarize(estimates: DataFrame, *group_by: str) -> DataFrame:
    """The summary table of some estimates: one row for each group, or a single row."""
    spark = estimates.sparkSession
    _require_classic(spark)
    gateway = spark.sparkContext._gateway
    names = gateway.new_array(gateway.jvm.java.lang.String, len(group_by))
    for index, name in enumerate(group_by):
        names[index] = name
    return DataFrame(gateway.jvm.org.fbsbl.spark.Summaries.of(estimates._jdf, names), spark)
