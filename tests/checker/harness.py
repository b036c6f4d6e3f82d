"""Runs the checker that the environment variable SOCIABLE names."""
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

CHECKER = os.environ["SOCIABLE"]
SAMPLES = Path(__file__).resolve().parents[2] / "examples" / "checker"
DOOR = str(SAMPLES / "door.si")
HASTY = [DOOR, str(SAMPLES / "hasty-panel.si"), "--compose", "Door,Lock,HastyPanel"]


class CheckerTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def saved(self, text, name="model.si"):
        (self.folder / name).write_text(text)
        return str(self.folder / name)

    def checker(self, status, *arguments, **options):
        options.setdefault("stdout", subprocess.PIPE)
        done = subprocess.run([CHECKER, *arguments], stderr=subprocess.PIPE, text=True, errors="replace", timeout=300,
                              **options)
        self.assertEqual(done.returncode, status, f"{done.stdout}\n{done.stderr}"[-2000:])
        return done

    def answer(self, status, *arguments):
        return json.loads(self.checker(status, *arguments, "--json").stdout)

    def refused(self, message, *arguments, **options):
        self.assertIn(message, self.checker(2, *arguments, **options).stderr)
