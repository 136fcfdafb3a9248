"""Copies each of the main market's files to the output of the same rank."""

import shutil

from scripts.job import running

if __name__ == "__main__":
    with running(globals()) as job:
        for original, copy in zip(job.data, job.outputs(), strict=True):
            shutil.copyfile(original, copy)
