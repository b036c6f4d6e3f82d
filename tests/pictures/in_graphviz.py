"""Lays out the sample diagrams with Graphviz, and holds their Mermaid forms to the same labels."""

import re
import subprocess
import unittest
from xml.etree import ElementTree

from samples import FOLDER, NAME

LABEL = r'"((?:[\w ,=?!/.]|#\d+;|<br>)*)"'
MERMAID_LINE = re.compile(
    rf'flowchart TD|    (?:n\d+[(\[]+{LABEL}[)\]]+|n\d+ (?:-->|-\.->|==>|--x)(?:\|{LABEL}\|)? n\d+'
    rf'|start\d+\(\(" "\)\) --> n\d+|linkStyle \d+ stroke:#[0-9a-f]{{6}})'
)


def drawn_by_graphviz(file):
    result = subprocess.run(["dot", "-Tsvg", file], capture_output=True, check=True)
    assert result.stderr == b"", result.stderr
    return sorted(text.text for text in ElementTree.fromstring(result.stdout).iter("{http://www.w3.org/2000/svg}text"))


def mermaid_labels(file):
    """Fails on a line that is not of the few plain forms that we mean to write."""
    labels = []
    for line in file.read_text(encoding="utf-8").splitlines():
        match = MERMAID_LINE.fullmatch(line)
        assert match, line
        labels += [part for label in match.groups() if label for part in label.split("<br>")]
    return sorted(re.sub(r"#(\d+);", lambda code: chr(int(code[1])), label) for label in labels)


class Diagrams(unittest.TestCase):
    def test_both_forms_show_the_same_labels(self):
        files = sorted(FOLDER.glob("*.dot"))
        self.assertEqual(len(files), 6)
        for file in files:
            self.assertEqual(drawn_by_graphviz(file), mermaid_labels(file.with_suffix(".mmd")), file.name)

    def test_names_stay_text(self):
        self.assertEqual(drawn_by_graphviz(FOLDER / "names_map.dot"), [NAME, NAME, NAME + "2", NAME + "g"])
        self.assertIn(f"{NAME} = true", drawn_by_graphviz(FOLDER / "names_module.dot"))
        self.assertIn(f"{NAME}: {NAME}!", drawn_by_graphviz(FOLDER / "names_states.dot"))


unittest.main()
