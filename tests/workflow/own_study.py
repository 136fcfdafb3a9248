"""A user's study that takes numbers from outside by every route, and the edits of each."""

import sqlite3
import sysconfig
from contextlib import closing
from pathlib import Path

import numpy as np
import pandas as pd
import yaml

CODE = """import ctypes, os, sqlite3
from pathlib import Path

import numpy as np, polars, pyarrow.feather, pyarrow.parquet, yaml
import theirs

HERE = Path(__file__).parent


def unnamed(stem, suffix):
    return HERE / f"{stem}.{suffix}"


def by_c():
    libc = ctypes.CDLL(None)
    text, file = ctypes.create_string_buffer(32), libc.open(bytes(unnamed("c", "txt")), os.O_RDONLY)
    libc.read(file, text, 31)
    return float(text.value)


SHIFT = 1 + sum([
    pyarrow.parquet.read_table(str(unnamed("a", "parquet")))["x"][0].as_py(),
    pyarrow.feather.read_table(str(unnamed("a", "arrow")))["x"][0].as_py(),
    polars.read_csv(unnamed("a", "csv"))["x"][0],
    np.memmap(HERE / "a.bin", np.float64)[0],
    sqlite3.connect(unnamed("a", "db")).execute("select x from t").fetchone()[0],
    by_c(),
    float((HERE / "link").read_text()),
    len(list(HERE.glob("many/*.txt"))),
    float(os.environ["SHIFT"]),
    theirs.SHIFT,
])
TEXT = yaml.safe_load((HERE / "text.yaml").read_text())["text"]


def model(rng, n, block_size):
    return rng.normal(size=(n, 2 * block_size)) + SHIFT / 10 * rng.normal(size=(n, 1))


def mean(first, second, path, flags, missing, trim=0.5):
    settings = int(path[:4]) / 1e4 + len(str(flags)) + (trim or 0) + np.isnan(missing)
    return (first * second).mean() + settings + len(TEXT)


def seldom(first, second, rng):
    "In the first replication, which a trial repeats, it does not read its files."
    if rng.random() < 0.5:
        return 0
    listed = next(HERE.glob("rare/*"))
    return polars.read_csv(listed)["x"][0] + polars.read_parquet(HERE / "named.parquet")["x"][0]
"""


class OwnStudy:
    def __init__(self, folder, rng):
        self.folder, self.rng = folder / "study", rng
        self.packages = sysconfig.get_path("purelib", "posix_user", {"userbase": folder / "user"})
        self.variables = {"PYTHONUSERBASE": str(folder / "user"), "PYTHONPATH": self.packages}
        self.settings = {"path": "2023/data.txt", "flags": [0, 1], "missing": float("nan")}
        self.shard_size = 20
        Path(self.packages).mkdir(parents=True)
        for name in ("many", "rare"):
            (self.folder / name).mkdir(parents=True)
        (self.folder / "mine.py").write_text(CODE)
        for edit in DATA:
            edit(self)

    def arguments(self, outdir):
        experiment = {
            "model": "mine.py:model",
            "estimators": ["mine.py:mean", "mine.py:seldom"],
            "inputs": ["rare"],
            "target": 0,
            "settings": {"n": 9, "block_size": 2} | self.settings,
            "replications": 20,
            "shard_size": self.shard_size,
        }
        config = {"seed": 1, "outdir": outdir, "experiments": {"logs": experiment}}
        (self.folder / "mine.yaml").write_text(yaml.safe_dump(config))
        return f"{outdir}/summaries/logs.csv", "--configfile", str(self.folder / "mine.yaml")

    def number(self):
        return round(self.rng.random(), 4)

    def frame(self):
        return pd.DataFrame({"x": [self.number()]})

    def edit_parquet(self):
        self.frame().to_parquet(self.folder / "a.parquet")

    def edit_arrow(self):
        self.frame().to_feather(self.folder / "a.arrow")

    def edit_what_polars_reads(self):
        self.frame().to_csv(self.folder / "a.csv")

    def edit_a_memory_map(self):
        np.array([self.number()]).tofile(self.folder / "a.bin")

    def edit_a_database(self):
        with closing(sqlite3.connect(self.folder / "a.db")) as database:
            self.frame().to_sql("t", database, if_exists="replace")

    def edit_what_c_reads(self):
        (self.folder / "c.txt").write_text(str(self.number()))

    def repoint_a_link(self):
        (self.folder / (name := str(self.number()))).write_text(name)
        (self.folder / "link").unlink(missing_ok=True)
        (self.folder / "link").symlink_to(name)

    def add_a_file_to_a_folder(self):
        (self.folder / f"many/{self.number()}.txt").touch()

    def set_a_variable(self):
        self.variables["SHIFT"] = str(self.number())

    def edit_a_line_like_a_comment(self):
        (self.folder / "text.yaml").write_text(f"text: |\n  #{'x' * self.rng.randrange(999)}\n")

    def upgrade_a_package(self):
        longer = "#" * self.rng.randrange(999)  # Python trusts bytecode by the source's size
        Path(self.packages, "theirs.py").write_text(f"SHIFT = {self.number()}  {longer}")

    def edit_what_a_trial_misses(self):
        self.frame().to_csv(self.folder / "rare/a.csv")

    def edit_what_only_its_name_gives_away(self):
        self.frame().to_parquet(self.folder / "named.parquet")

    def take_another_years_path(self):
        self.settings["path"] = "2024/data.txt"

    def put_null_over_a_default(self):
        self.settings["trim"] = None

    def write_flags_as_words(self):
        self.settings["flags"] = [False, True]

    def edit_the_code(self):
        self.append(f"SHIFT += {self.number()}\n")

    def append(self, line):
        with (self.folder / "mine.py").open("a") as code:
            code.write(line)

    def move(self):
        self.folder = self.folder.rename(self.folder.with_name(f"moved {self.number()}"))


DATA = [
    OwnStudy.edit_parquet,
    OwnStudy.edit_arrow,
    OwnStudy.edit_what_polars_reads,
    OwnStudy.edit_a_memory_map,
    OwnStudy.edit_a_database,
    OwnStudy.edit_what_c_reads,
    OwnStudy.repoint_a_link,
    OwnStudy.add_a_file_to_a_folder,
    OwnStudy.set_a_variable,
    OwnStudy.edit_a_line_like_a_comment,
    OwnStudy.upgrade_a_package,
    OwnStudy.edit_what_a_trial_misses,
    OwnStudy.edit_what_only_its_name_gives_away,
]
EDITS = [
    *DATA,
    OwnStudy.take_another_years_path,
    OwnStudy.put_null_over_a_default,
    OwnStudy.write_flags_as_words,
    OwnStudy.edit_the_code,
]
