"""Small files in every readable format, made for these tests."""

import shutil
from pathlib import Path

SAMPLES = Path(__file__).resolve().parents[1] / "instances" / "samples"


def edited_sample(folder, name, old, new):
    """A copy of a sample, among its companions, with one piece of text replaced."""
    shutil.copytree(SAMPLES, folder, dirs_exist_ok=True)
    text = (folder / name).read_text(encoding="utf-8")
    assert text.count(old) == 1
    (folder / name).write_text(text.replace(old, new), encoding="utf-8")
    return folder / name
