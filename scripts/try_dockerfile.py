#!/usr/bin/python3
"""Runs the Dockerfile's steps with no container engine, then starts the result and detects in it.

usage: try_dockerfile.py FOLDER [MIRROR]    as root

Each stage is a copy of one debootstrap root, below FOLDER. The host's ccache is shared with the
build, and the server listens only on loopback.
"""
import json
import os
import pathlib
import shutil
import subprocess
import sys

SOURCE = pathlib.Path(__file__).resolve().parents[1]

# Run in a mount namespace of its own: ROOT CCACHE USER WORKDIR COMMAND...
ENTER = """
mount -t proc proc "$0/proc" && mount --rbind /dev "$0/dev" || exit
[ ! -d "$1" ] || mount --bind --mkdir "$1" "$0/root/.cache/ccache"
user=$2 folder=$3 && shift 3
exec chroot --userspec="$user" "$0" env --chdir="$folder" "$@"
"""


class Stage:
    def __init__(self, base, root):
        shutil.rmtree(root, ignore_errors=True)
        subprocess.run(["cp", "-a", base, root], check=True)
        self.root = root
        # As in Debian's image: dpkg does not sync, and a package starts no service.
        (root / "etc/dpkg/dpkg.cfg.d/unsynced").write_text("force-unsafe-io\n")
        (root / "usr/sbin/policy-rc.d").write_text("#!/bin/sh\nexit 101\n")
        (root / "usr/sbin/policy-rc.d").chmod(0o755)
        self.env = ["PATH=/usr/sbin:/usr/bin:/sbin:/bin", "HOME=/root"]
        # The language is part of ccache's keys.
        self.env += [
            f"{name}={os.environ[name]}" for name in ("JOBS", "LANG") if name in os.environ
        ]
        self.settings = {"USER": "root", "WORKDIR": "/"}

    def command(self, *words):
        ccache = pathlib.Path.home() / ".cache/ccache"
        place = [self.root, ccache, self.settings["USER"], self.settings["WORKDIR"]]
        return ["unshare", "--mount", "sh", "-c", ENTER, *place, "env", "-i", *self.env, *words]

    def run(self, *words):
        return subprocess.check_output(self.command(*words), text=True)

    def copy(self, source, target):
        target = self.root / os.path.join(self.settings["WORKDIR"], target).lstrip("/")
        ignored = (SOURCE / ".dockerignore").read_text().split()

        def ignore(folder, names):
            return shutil.ignore_patterns(*ignored)(folder, names) if folder == str(SOURCE) else []

        shutil.copytree(str(source), target, ignore=ignore, dirs_exist_ok=True)


def build(folder, base):
    """Returns the last stage."""
    stages = {}
    for line in (SOURCE / "Dockerfile").read_text().replace("\\\n", "").splitlines():
        if not line or line.startswith("#"):
            continue
        print(f"== {line}", flush=True)
        verb, rest = line.split(maxsplit=1)
        if verb == "FROM":
            name = rest.partition(" AS ")[2] or "runtime"
            stage = stages[name] = Stage(base, folder / name)
        elif verb == "RUN":
            subprocess.run(stage.command("sh", "-c", rest), check=True)
        elif verb == "COPY":
            *flags, source, target = rest.split()
            origin = stages[flags[0].removeprefix("--from=")].root if flags else SOURCE
            stage.copy(origin / source.lstrip("/"), target)
        elif verb == "ENV":
            stage.env.append(rest)
        else:
            stage.settings[verb] = rest
    return stage


def start_and_detect(image):
    flags = [word.replace("0.0.0.0", "127.0.0.1") for word in json.loads(image.settings["CMD"])]
    start = image.command(*json.loads(image.settings["ENTRYPOINT"]), *flags)
    with subprocess.Popen(start, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout.readline().startswith("ready")
            print("user:", image.run("id"), end="")
            print(
                "health:",
                image.run(*json.loads(image.settings["HEALTHCHECK"].split("CMD")[1])),
                end="",
            )
            image.env.append(
                "REVISIT_TOKEN=" + image.run("cat", "/var/lib/revisit/admin.token").strip()
            )
            image.run("revisit", "simulate", "room", "--out", "/tmp/room")
            for visit in ("before", "after"):
                image.run("revisit", "upload", "s", f"/tmp/room/{visit}")
            detected = json.loads(image.run("revisit", "detect", "s", "before", "after", "--json"))
            diff = ["revisit", "diff", "/tmp/room/before", "/tmp/room/after", "--out", "/tmp/out"]
            assert detected["changes"] and json.loads(image.run(*diff, "--json"))["changes"]
            print(len(detected["changes"]), "changes detected")
        finally:
            server.terminate()
    assert server.returncode == 0


def main(folder, *mirror):
    folder = pathlib.Path(folder).resolve()
    base = folder / "base"
    if not base.exists():
        folder.mkdir(parents=True, exist_ok=True)
        draft = folder / "draft"
        subprocess.run(["debootstrap", "--variant=minbase", "bookworm", draft, *mirror], check=True)
        draft.rename(base)
    start_and_detect(build(folder, base))


if __name__ == "__main__":
    main(*sys.argv[1:]) if len(sys.argv) in (2, 3) else sys.exit(__doc__)
