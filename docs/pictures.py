"""Refreshes docs/images/, and the calibration's tables. Usage: python docs/pictures.py [RESULTS]

A page's picture is the file that its own example saves. The study's pictures are taken from a
finished run in the folder RESULTS, if one is given. The page of a PDF needs Poppler's pdftoppm.
"""

import doctest
import re
import subprocess
import sys
from contextlib import chdir
from pathlib import Path
from tempfile import TemporaryDirectory

import matplotlib.pyplot as plt
from PIL import Image

DOCS = Path(__file__).resolve().parent
WIDTH = 1100
# The picture that stands for a file, where their names differ.
NAMES = {"manuscript.pdf": "manuscript.png", "report.pdf": "report.png"}
OF_THE_STUDY = [
    "manuscript.pdf",
    "figures/mse_vs_block_size.png",
    "figures/mse_vs_sample_size.png",
    "benchmark/lead.png",
]


def keep(source: Path) -> None:
    """Saves a small copy of a picture, or of the first page of a PDF."""
    target = DOCS / "images" / NAMES.get(source.name, source.name)
    if source.suffix == ".pdf":
        command = ["pdftoppm", "-png", "-singlefile", "-r", "100", source, target.with_suffix("")]
        subprocess.run(command, check=True)
        source = target
    image = Image.open(source).convert("RGB")
    image.thumbnail((WIDTH, 2 * WIDTH))
    image.quantize(256, Image.Quantize.MAXCOVERAGE).save(target, optimize=True)
    print(target.relative_to(DOCS))


def draw(page: Path) -> None:
    text = page.read_text(encoding="utf-8")
    shown = re.findall(r"images/([\w-]+\.png)", text)
    examples = "\n".join(re.findall(r"```pycon\n(.*?)```", text, re.S))
    if not (shown and examples):
        return
    with TemporaryDirectory() as folder, chdir(folder):
        namespace: dict[str, object] = {}
        for example in doctest.DocTestParser().get_examples(examples):
            if not example.exc_msg:
                exec(example.source, namespace)
        for file in sorted(Path().rglob("*.*")):
            if NAMES.get(file.name, file.name) in shown:
                keep(file)
    plt.close("all")


def copy_calibration(source: Path) -> None:
    page, heading = DOCS / "methods" / source.name, "## Results\n\n"
    introduction = page.read_text(encoding="utf-8").partition(heading)[0]
    page.write_text(introduction + heading + source.read_text(encoding="utf-8"), encoding="utf-8")


if __name__ == "__main__":
    plt.rcParams["savefig.dpi"] = 120
    for page in sorted(DOCS.rglob("*.md")):
        draw(page)
    for results in sys.argv[1:]:
        for file in filter(Path.exists, (Path(results, name) for name in OF_THE_STUDY)):
            keep(file)
        if (calibration := Path(results, "calibration.md")).exists():
            copy_calibration(calibration)
