"""usage: with_pandas.py FILE   Loads a common-format log as a typed frame, then asks the question."""
import csv
import sys

import pandas as pd

names = "host ident user stamp zone method url protocol status size".split()
repeated = dict.fromkeys(["ident", "user", "zone", "method", "protocol"], "category")
logs = pd.read_csv(sys.argv[1], sep=" ", names=names, quoting=csv.QUOTE_NONE, na_values="-", dtype=repeated)
# Parsing an offset on every line is several times slower than applying the few distinct ones.
offsets = {zone: pd.Timedelta(f"{zone[:3]}:{zone[3:5]}:00") for zone in logs["zone"].cat.categories}
clock = pd.to_datetime(logs["stamp"], format="[%d/%b/%Y:%H:%M:%S", utc=True)
logs["time"] = clock - logs["zone"].map(offsets).astype("timedelta64[s]")
print(len(logs), int(logs["size"].sum()), (logs["status"] == 404).sum())
