"""Copies each table to the output of the same rank."""

import shutil

from scripts.job import running

if __name__ == "__main__":
    with running(globals()) as job:
        for table, copy in zip(job.input.tables, job.outputs(), strict=True):
            shutil.copyfile(table, copy)
