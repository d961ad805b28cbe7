"""usage: with_polars.py LAYOUT PATTERN FILE...   Loads a typed frame, then asks the question."""
import sys

import polars as pl

layout, pattern, *paths = sys.argv[1:]
types = {"status": pl.Int32, "size": pl.Int64, "duration": pl.Float64}


def csv(names, separator=" ", quote='"'):
    schema = {name: types.get(name, pl.String) for name in names.split()}
    return pl.scan_csv(paths, separator=separator, quote_char=quote, has_header=False, schema=schema, null_values="-")


def with_server_time(frame):
    time = (pl.col("stamp") + pl.col("zone")).str.to_datetime("[%d/%b/%Y:%H:%M:%S%z]", cache=False)
    return frame.with_columns(time=time).drop("stamp", "zone")


def with_iso_time(frame):
    return frame.with_columns(pl.col("time").str.to_datetime("%Y-%m-%dT%H:%M:%S%:z", cache=False))


def with_request_parts(frame):
    parts = pl.col("request").str.splitn(" ", 3).struct.rename_fields(["method", "url", "protocol"])
    return frame.with_columns(parts).unnest("request")


if layout == "common":
    frame = with_server_time(csv("host ident user stamp zone method url protocol status size", quote=None))
    frame = frame.with_columns(pl.col("method").str.strip_prefix('"'), pl.col("protocol").str.strip_suffix('"'))
elif layout == "combined":
    frame = with_request_parts(with_server_time(csv("host ident user stamp zone request status size referrer agent")))
elif layout == "custom":
    frame = with_request_parts(with_iso_time(csv("time host request status size duration")))
elif layout == "json":
    schema = dict.fromkeys(["time_iso8601", "remote_addr", "request"], pl.String)
    schema |= {"status": pl.Int32, "body_bytes_sent": pl.Int64, "request_time": pl.Float64}
    frame = pl.scan_ndjson(paths, schema=schema).rename({"time_iso8601": "time", "body_bytes_sent": "size"})
    frame = with_request_parts(with_iso_time(frame))
else:
    frame = csv("line", separator="\t", quote=None).select(pl.col("line").str.extract_groups(pattern)).unnest("line")
    frame = with_iso_time(frame).cast({"status": pl.Int32, "size": pl.Int64, "seconds": pl.Float64})

logs = frame.collect(engine="streaming")
print(logs.height, logs["size"].sum(), (logs["status"] == 404).sum())
