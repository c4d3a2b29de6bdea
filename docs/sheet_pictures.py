"""Makes the pictures of the workbook in docs/images: `python -m docs.sheet_pictures`.

It needs LibreOffice's `soffice` and Poppler's `pdftoppm`.
"""

import subprocess
import tempfile
from pathlib import Path

from PIL import Image, ImageOps

from tests.workbooks import LOOPS, filled

IMAGES = Path(__file__).with_name("images")
SHOWN = {"Weichen": "A1:E12", "Fahrwege": "A1:F15"}


def main() -> None:
    book = filled(LOOPS)
    for name, area in SHOWN.items():
        book[name].print_area = area
        book[name].print_options.gridLines = True
    with tempfile.TemporaryDirectory() as folder:
        book.save(Path(folder, "line.xlsx"))
        profile = f"-env:UserInstallation={Path(folder, 'profile').as_uri()}"
        subprocess.run(["soffice", profile, "--headless", "--convert-to", "pdf", "line.xlsx"], cwd=folder, check=True)
        for name in SHOWN:
            page = str(book.sheetnames.index(name) + 1)
            command = ["pdftoppm", "-r", "90", "-f", page, "-l", page, "-png", "-singlefile", "line.pdf", name]
            subprocess.run(command, cwd=folder, check=True)
            with Image.open(Path(folder, f"{name}.png")) as image:
                table = ImageOps.expand(image.crop(ImageOps.invert(image).getbbox()), 8, "white")
            table.quantize(32).save(IMAGES / f"sheet-{name.lower()}.png", optimize=True)


if __name__ == "__main__":
    main()
