"""What `cmake --install` gives, used from outside the checkout."""
import json
import os
import sys

from harness import BUILD, Test, generate_stubs, run


class InstallTest(Test):
    def setUp(self):
        super().setUp()
        self.prefix = self.folder / "prefix"
        self.examples = self.prefix / "share/doc/revisit/examples"
        run("cmake", "--install", BUILD, "--prefix", self.prefix)

    def test_diff_works(self):
        diff = [self.prefix / "bin/revisit", "diff", self.room("before"), self.room("after")]
        self.assertTrue(
            json.loads(run(*diff, "--json", "--out=out", cwd=self.folder).stdout)["changes"]
        )

    def test_the_first_start_makes_what_the_python_example_then_uses(self):
        home = self.folder / "home"
        certificate = home / "public/server.crt"
        start = [
            "env",
            "REVISIT_HOSTS=depot.example, 192.0.2.7",
            self.prefix / "bin/revisit-start",
            home,
        ]
        self.launch(*start).stop()
        made = certificate.read_text()
        token = (home / "admin.token").read_text().strip()
        self.assertEqual((home / "server.key").stat().st_mode & 0o077, 0)
        names = run(
            "openssl", "x509", "-in", certificate, "-noout", "-ext", "subjectAltName"
        ).stdout
        self.assertIn("DNS:depot.example, IP Address:192.0.2.7", names)

        server = self.launch(*start)
        self.assertEqual(certificate.read_text(), made)
        self.assertNotIn(token, server.log())
        generate_stubs(self.prefix / "share/revisit/proto", self.folder)
        example = [sys.executable, self.examples / "upload_example.py", server.address]
        env = {**os.environ, "PYTHONPATH": self.folder, "REVISIT_TLS_CA": certificate}
        self.assertIn("token", run(*example, env=env, status=1).stderr)
        for _ in range(2):
            run(*example, env={**env, "REVISIT_TOKEN": token})
        [session] = server.json("sessions", "depot", "--tls-ca", certificate, "--token", token)[
            "sessions"
        ]
        self.assertEqual((session["state"], session["scans"]), ("sealed", 20))

    def test_a_robots_project_finds_the_sdk_whatever_its_processor(self):
        build = self.folder / "robot"
        settings = [f"-DCMAKE_PREFIX_PATH={self.prefix}", "-DCMAKE_CXX_FLAGS=-march=native"]
        run("cmake", "-G", "Ninja", "-S", self.examples / "installed", "-B", build, *settings)
        run("cmake", "--build", build)
        server = self.serve()
        run(build / "upload_example", server.address)
        last = server.client().ListScans(site="depot", session="monday").scans[19]
        self.assertEqual(last.scan.session_from_body.position_m.x, 9.5)

    def test_systemd_accepts_the_unit(self):
        unit = (self.prefix / "lib/systemd/system/revisit.service").read_text()
        file = self.folder / "revisit.service"
        file.write_text(unit.replace("/usr/bin/", f"{self.prefix}/bin/"))
        self.assertNotIn("revisit", run("systemd-analyze", "verify", file).stderr)
