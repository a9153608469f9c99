"""The Python package, from the built jar, under a released PySpark. .ci/run submits it."""

import cmath
import math
import os
import random
import tempfile
import unittest
from unittest import mock

from fbsbl import FbsblTransformer, summarize
from pyspark.ml import Pipeline, PipelineModel
from pyspark.sql import DataFrame, SparkSession

JOB = "model: {type: doa, sensors: 8, spacing_wavelengths: 0.5, phase_sign: 1}"


def frames(spark: SparkSession, angles_deg: list[float]) -> DataFrame:
    noise = random.Random(1)
    rows = []
    for angle in angles_deg:
        y = [
            cmath.exp(1j * math.pi * n * math.sin(math.radians(angle)))
            + complex(noise.gauss(0, 0.01), noise.gauss(0, 0.01))
            for n in range(8)
        ]
        rows.append((angle, [value.real for value in y], [value.imag for value in y]))
    return spark.createDataFrame(rows, "angle double, y_re array<double>, y_im array<double>")


class PackageTest(unittest.TestCase):
    spark = SparkSession.builder.getOrCreate()

    def test_a_saved_pipeline_finds_the_angles(self) -> None:
        table = frames(self.spark, [-40.0, 10.0, 25.0])
        with tempfile.TemporaryDirectory() as folder:
            Pipeline(stages=[FbsblTransformer(job=JOB)]).fit(table).save(folder + "/saved")
            estimates = PipelineModel.load(folder + "/saved").transform(table)
        for row in estimates.collect():
            self.assertAlmostEqual(row.doa_deg[0], row.angle, delta=0.2)
        self.assertEqual(summarize(estimates).first().frames, 3)

    def test_a_moving_source_is_one_track(self) -> None:
        solver = FbsblTransformer(job=JOB + "\ntracks: {time: angle}")
        estimates = solver.transform(frames(self.spark, [0.5 * step for step in range(20)]))
        rows = solver.tracks(estimates).collect()
        self.assertEqual([row.track for row in rows], [0] * 20)
        for row in rows:
            self.assertAlmostEqual(row.doa_rate, 1, delta=0.1)

    def test_spark_connect_is_named(self) -> None:
        with mock.patch.dict(os.environ, SPARK_CONNECT_MODE_ENABLED="1"):
            with self.assertRaisesRegex(RuntimeError, "classic Spark session"):
                FbsblTransformer(job=JOB)


if __name__ == "__main__":
    unittest.main()
