import os
import re
import shutil
import sys

from fixtures import COMMAND, Test
from harness import SOURCE, run

import revisit

# Without the checkout on the path, and with nothing fetched: the dependencies are Debian's.
ENVIRONMENT = {k: v for k, v in os.environ.items() if not k.startswith(("PYTHONPATH", "GIT_"))}
PIP = ["-m", "pip", "--isolated", "install", "--no-index", "--no-build-isolation", "--no-cache-dir"]


class InstallTest(Test):
    def setUp(self):
        super().setUp()
        self.copy = self.folder / "repository"  # A build leaves files beside the source.
        left_out = shutil.ignore_patterns("build", "dist", "*.egg-info", "__pycache__")
        shutil.copytree(SOURCE / "python", self.copy / "python", ignore=left_out)

    def check_install(self, requirement):
        home = self.folder / "venv"
        run(sys.executable, "-m", "venv", "--system-site-packages", "--without-pip", home)
        options = {
            "cwd": self.folder,
            "env": {**ENVIRONMENT, "REVISIT_SERVER": self.serve().address},
        }
        run(home / "bin/python", *PIP, "--ignore-installed", "--no-deps", requirement, **options)
        [marker] = home.glob("lib/*/site-packages/revisit/py.typed")
        version = run(COMMAND, "--version").stdout.split()[-1]
        self.assertTrue((marker.parents[1] / f"revisit-{version}.dist-info").is_dir())

        [example] = re.findall(r"```python\n(.*?)```", (SOURCE / "README.md").read_text(), re.S)
        self.assertLessEqual(len(example.splitlines()), 10)
        run(COMMAND, "simulate", "warehouse", "--scans", 6, "--out", self.folder / "visits")
        printed = run(home / "bin/python", "-c", example, **options).stdout
        with revisit.Client(options["env"]["REVISIT_SERVER"]) as client:
            kinds = [change.kind for change in client.changes("warehouse")]
        self.assertIn("added", kinds)
        self.assertEqual([line.split()[0] for line in printed.splitlines()], kinds)

    def test_the_wheel_runs_the_readme_example(self):
        build = ["-m", "build", "--no-isolation", "--outdir", self.folder, self.copy / "python"]
        run(sys.executable, *build, cwd=self.folder, env=ENVIRONMENT)
        [wheel] = self.folder.glob("*.whl")
        self.check_install(wheel)

    def test_an_install_from_git_runs_the_readme_example(self):
        # Under a hook, git's variables would point these commands at the checkout.
        alone = {"PATH": os.environ["PATH"], "GIT_CONFIG_NOSYSTEM": "1"}
        author = ["-c", "user.name=test", "-c", "user.email=test@localhost"]
        for words in (["init"], ["add", "."], [*author, "commit", "-m", "Copy"]):
            run("git", *words, cwd=self.copy, env=alone)
        self.check_install(f"git+{self.copy.as_uri()}#subdirectory=python")
