import os

from harness import SERVER, Test, get, run


class TlsTest(Test):
    def certificate(self, name):
        files = self.folder / f"{name}.crt", self.folder / f"{name}.key"
        key = [
            "-newkey",
            "ec",
            "-pkeyopt",
            "ec_paramgen_curve:P-256",
            "-nodes",
            "-keyout",
            files[1],
        ]
        names = ["-subj", f"/CN={name}", "-addext", "subjectAltName=IP:127.0.0.1"]
        run("openssl", "req", "-x509", *key, *names, "-out", files[0])
        return files

    def test_serves_only_clients_that_use_tls_and_trust_it(self):
        certificate, key = self.certificate("server")
        server = self.serve("--tls-cert", certificate, "--tls-key", key, certificate=certificate)
        server.revisit("upload", "s", self.room("before"), "--tls-ca", certificate)
        # gRPC takes this file for the signers that the system trusts.
        system = {"GRPC_DEFAULT_SSL_ROOTS_FILE_PATH": certificate}
        server.revisit("sites", env={**os.environ, **system, "REVISIT_TLS": "1"})
        self.assertEqual(server.get("/healthz"), (200, "ok\n"))

        for flags in ([], ["--tls"], ["--tls-ca", self.certificate("other")[0]]):
            self.assertIn("TLS", server.revisit("sites", "--retry-for=0", *flags, status=1).stderr)
        self.assertIn("no CERTIFICATE", server.revisit("sites", "--tls-ca", key, status=2).stderr)
        self.assertRaises(OSError, get, f"http://{server.http}/healthz")

    def test_can_insist_on_a_client_certificate(self):
        certificate, key = self.certificate("server")
        own, other = self.certificate("robot"), self.certificate("stranger")
        flags = ["--tls-cert", certificate, "--tls-key", key, "--tls-client-ca", own[0]]
        server = self.serve(*flags, certificate=certificate)
        sites = ["sites", "--retry-for=0", "--tls-ca", certificate]
        server.revisit(*sites, "--tls-cert", own[0], "--tls-key", own[1])
        server.revisit(*sites, "--tls-cert", other[0], "--tls-key", other[1], status=1)
        server.revisit(*sites, "--tls-cert", own[0], "--tls-key", other[1], status=1)
        server.revisit(*sites, status=1)

        self.assertEqual([server.get(path)[0] for path in ("/healthz", "/other")], [200, 401])
        server.context.load_cert_chain(*own)
        self.assertEqual(server.get("/other")[0], 404)
        server.context.load_cert_chain(*other)
        self.assertRaises(OSError, server.get, "/other")

    def test_names_the_file_at_fault_before_it_makes_a_store(self):
        certificate, key = self.certificate("server")
        for fault, files in [
            ("--tls-cert: cannot open", [self.folder / "missing", key, certificate]),
            ("--tls-cert", [key, key, certificate]),
            ("--tls-key", [certificate, self.certificate("other")[1], certificate]),
            ("--tls-client-ca", [certificate, key, key]),
        ]:
            flags = [
                f"--tls-{flag}={file}" for flag, file in zip(("cert", "key", "client-ca"), files)
            ]
            self.assertIn(fault, run(SERVER, "--data", self.store, *flags, status=2).stderr)
        self.assertFalse(self.store.exists())

    def test_refuses_to_listen_beyond_loopback(self):
        # No store can be made there, so even a server without the guard would never listen.
        refused = run(SERVER, "--data", "/dev/null/store", "--listen", "0.0.0.0:0", status=2)
        self.assertIn("--insecure", refused.stderr)
