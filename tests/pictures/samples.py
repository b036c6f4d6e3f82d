"""The pictures that `write_pictures`, the first argument of each script here, draws."""

import subprocess
import sys
import tempfile
from pathlib import Path

NAME = '</script>"<b>\\N&amp;<!--`#35;é'

_folder = tempfile.TemporaryDirectory()
FOLDER = Path(_folder.name)
subprocess.run([sys.argv.pop(1), FOLDER, NAME], check=True)
