"""The files in deploy/, with Debian's Prometheus and docker-compose."""
import contextlib
import json
import re
import shutil
import subprocess
import urllib.parse

import yaml

from harness import SERVER, SOURCE, Test, eventually, free_address, get, run
from cluster import Nats

DEPLOY = SOURCE / "deploy"


def alerts():
    return yaml.safe_load((DEPLOY / "prometheus/alerts.yml").read_text())["groups"][0]["rules"]


def dashboard_queries():
    panels = json.loads((DEPLOY / "grafana/revisit.json").read_text())["panels"]
    return [
        t["expr"].replace("$__rate_interval", "1m") for panel in panels for t in panel["targets"]
    ]


class MonitoringTest(Test):
    def test_each_alert_passes_a_promtool_test(self):
        tests = DEPLOY / "prometheus/alerts_test.yml"
        run("promtool", "test", "rules", tests)
        for rule in alerts():
            self.assertIn(f"alertname: {rule['alert']}\n", tests.read_text())

    def test_the_compose_file_is_valid_and_its_folders_exist(self):
        compose = ["/usr/bin/docker-compose", "--profile", "cluster", "config"]
        config = yaml.safe_load(run(*compose, cwd=SOURCE).stdout)
        usual = {name for name, one in config["services"].items() if "profiles" not in one}
        self.assertEqual(usual, {"revisit", "prometheus", "grafana"})
        run("promtool", "check", "config", "--syntax-only", DEPLOY / "cluster/prometheus.yml")
        for service in config["services"].values():
            for source in (volume.split(":")[0] for volume in service["volumes"]):
                self.assertTrue(source in config["volumes"] or (SOURCE / source).exists(), source)

    def start_prometheus(self, server, certificate):
        """With the configuration of the compose file, but for this server. Returns its address."""
        shutil.copytree(DEPLOY / "prometheus", self.folder / "prometheus")
        config = self.folder / "prometheus/prometheus.yml"
        text = config.read_text().replace("revisit:9464", server.http).replace("15s", "200ms")
        config.write_text(text.replace("/etc/revisit/server.crt", str(certificate)))
        address = free_address()
        flags = [f"--config.file={config}", f"--web.listen-address={address}", "--log.level=error"]
        flags += [f"--storage.tsdb.path={self.folder}/metrics"]
        self.addCleanup(self.enterContext(subprocess.Popen(["prometheus", *flags])).terminate)
        return address

    def test_prometheus_finds_every_series_of_the_alerts_and_the_dashboard(self):
        home = self.folder / "home"
        certificate = home / "public/server.crt"
        start = shutil.copy(DEPLOY / "revisit-start", self.folder)
        (self.folder / "revisit-server").symlink_to(SERVER)
        flags = ["--nats", Nats(self).url, "--backups", self.folder / "backups"]
        server = self.launch(start, home, *flags, certificate=certificate)
        prometheus = self.start_prometheus(server, certificate)
        access = ["--tls-ca", certificate, "--token", (home / "admin.token").read_text().strip()]
        for visit in ("before", "after"):
            server.revisit("upload", "s", self.room(visit), *access)
        server.revisit("detect", "s", "before", "after", *access)
        run("promtool", "check", "metrics", input=server.get("/metrics")[1])

        def query(expression):
            with contextlib.suppress(OSError):
                status, body = get(
                    f"http://{prometheus}/api/v1/query?query={urllib.parse.quote(expression)}"
                )
                self.assertIn(status, (200, 503), body)
                return status == 200 and json.loads(body)["data"]["result"]

        for expression in dashboard_queries():
            with self.subTest(expression):
                eventually(lambda: query(expression))
        for expression in dashboard_queries() + [rule["expr"] for rule in alerts()]:
            selectors = re.findall(r"\b(?:up|revisit_\w+|process_\w+)\b(?:{.*?})?", expression)
            self.assertTrue(selectors, expression)
            for selector in selectors:
                self.assertTrue(query(selector), selector)
