"""Makes the Delta tables that delta-rs alone can write, from the rows of delta-overwritten."""

import pyarrow as pa
from deltalake import DeltaTable, write_deltalake

two = DeltaTable("delta-overwritten").to_pyarrow_table()


def frames(first: int, site: str) -> pa.Table:
    ids = pa.array([first, first + 1], pa.int64())
    return two.select(["y_re", "y_im"]).append_column("id", ids).append_column("site", [[site] * 2])


# Ids 2 to 5 are left, and only the checkpoint knows of 2 and 3.
table = "delta-checkpoint"
write_deltalake(table, frames(0, "old"), partition_by="site")
write_deltalake(table, frames(2, "north pier"), mode="append")
DeltaTable(table).delete("site = 'old'")
DeltaTable(table).create_checkpoint()
write_deltalake(table, frames(4, "south"), mode="append")
