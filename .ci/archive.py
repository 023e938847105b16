"""Makes a plain archive of a wheel's executable: archive.py WHEEL NAME writes NAME.tar.gz, or NAME.zip for Windows."""

import shutil
import sys
import tempfile
import zipfile
from pathlib import Path


def write_archive(wheel: Path, name: Path) -> None:
    with tempfile.TemporaryDirectory() as work, zipfile.ZipFile(wheel) as contents:
        folder = Path(work) / name.name
        folder.mkdir()
        for member in contents.namelist():
            if ".data/scripts/" in member or member.endswith("/LICENSE"):
                file = folder / Path(member).name
                file.write_bytes(contents.read(member))
                file.chmod(0o755 if file.stem == "footlight" else 0o644)
        kind = "zip" if (folder / "footlight.exe").exists() else "gztar"
        shutil.make_archive(str(name), kind, work, name.name)


if __name__ == "__main__":
    write_archive(Path(sys.argv[1]), Path(sys.argv[2]).resolve())
