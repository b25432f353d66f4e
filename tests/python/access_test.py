import os
import unittest.mock

from fixtures import Test, noise_scans
from harness import run

import revisit


class AccessTest(Test):
    def certificate(self, name):
        certificate, key = self.folder / f"{name}.crt", self.folder / f"{name}.key"
        kind = ["-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes"]
        names = ["-subj", f"/CN={name}", "-addext", "subjectAltName=IP:127.0.0.1"]
        run("openssl", "req", "-x509", *kind, *names, "-keyout", key, "-out", certificate)
        return certificate, key

    def test_a_token_says_who_uploads_and_what_it_may_do(self):
        token = self.add_token("scout", "robot", "s")
        server = self.serve("--tokens", self.tokens)
        robot = self.connect(server, token=token)
        self.assertEqual(robot.upload("s", "a", noise_scans(1)).robot, "scout")
        for client, reason in [(robot, "NOT_ALLOWED"), (self.connect(server), "NO_VALID_TOKEN")]:
            with self.assertRaises(revisit.AccessError) as caught:
                client.changes("s")
            self.assertEqual(caught.exception.reason, reason)
        with self.assertRaises(revisit.InvalidInputError) as caught:
            self.connect(server, token=token + "\n")
        self.assertNotIn(token, str(caught.exception))

    def test_waits_when_told_to_slow_down_but_not_at_other_limits(self):
        token = self.add_token("scout", "robot")
        limits = ["--limit=token_calls_per_second=2", "--limit=robot_open_sessions=1"]
        client = self.connect(self.serve("--tokens", self.tokens, *limits), token=token)
        client.open_session("s", "a")
        with self.assertRaises(revisit.LimitError) as caught:
            client.open_session("s", "b")
        self.assertEqual(caught.exception.limit, "robot_open_sessions")

    def test_uses_tls_from_its_arguments_or_the_environment(self):
        (signer, key), (own, own_key) = self.certificate("server"), self.certificate("robot")
        token = self.add_token("scout", "robot")
        flags = ["--tls-cert", signer, "--tls-key", key, "--tls-client-ca", own]
        server = self.serve(*flags, "--tokens", self.tokens)
        shown = {"certificate_file": own, "key_file": own_key}
        client = self.connect(server, token=token, tls=revisit.Tls(ca_file=signer, **shown))
        client.upload("s", "a", noise_scans(1))

        values = dict(
            SERVER=server.address, TOKEN=token, TLS_CA=signer, TLS_CERT=own, TLS_KEY=own_key
        )
        environment = {f"REVISIT_{name}": str(value) for name, value in values.items()}
        with unittest.mock.patch.dict(os.environ, environment), revisit.Client() as client:
            self.assertEqual(client.open_session("s", "a").scan_count, 1)
        self.assertRaisesRegex(revisit.Error, "closed", client.wait, "s")

        for tls in (None, revisit.Tls(ca_file=own, **shown), revisit.Tls(ca_file=signer)):
            client = self.connect(server, token=token, tls=tls, first_contact_for_s=0)
            self.assertRaisesRegex(revisit.UnavailableError, "serve TLS", client.wait, "s")
        for text, tls in [
            ("no CERTIFICATE", revisit.Tls(ca_file=key)),
            ("cannot read", revisit.Tls(ca_file=self.folder / "missing")),
            ("go together", revisit.Tls(certificate_file=own)),
        ]:
            self.assertRaisesRegex(revisit.InvalidInputError, text, self.connect, server, tls=tls)
