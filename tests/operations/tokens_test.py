import concurrent.futures
import hashlib
import json
import os
import queue

from harness import SERVER, Code, Test, eventually, run


class TokensTest(Test):
    def token(self, command, *flags, **options):
        return run(SERVER, "token", command, "--tokens", self.tokens, *flags, **options)

    def test_stores_only_a_hash_and_lists_neither(self):
        token = self.add_token("scout\n1", "robot", "Halle 3, süd", "a")
        stored = self.tokens.read_text()
        self.assertNotIn(token[8:], stored)
        self.assertIn(hashlib.sha256(token.encode()).hexdigest(), stored)
        self.assertEqual(self.tokens.stat().st_mode & 0o777, 0o600)

        [listed] = json.loads(self.token("list", "--json").stdout)["tokens"]
        del listed["create_time"]
        self.assertEqual(
            listed, {"name": "scout\n1", "role": "robot", "sites": ["Halle 3, süd", "a"]}
        )
        self.assertEqual(len(self.token("list").stdout.splitlines()), 1)

    def test_names_the_flag_at_fault(self):
        self.add_token("taken", "robot")
        before = self.tokens.read_text()
        for flag, words in [
            ("--role", ["add", "--name=a", "--role=king"]),
            ("--role", ["add", "--name=a"]),
            ("--name", ["add", "--name=taken", "--role=admin"]),
            ("--site", ["add", "--name=a", "--role=admin", "--site=s"]),
            ("--site", ["add", "--name=a", "--role=robot", "--site="]),
            ("--name", ["revoke", "--name=unknown"]),
        ]:
            self.assertIn(flag, self.token(*words, status=2).stderr)
        self.assertEqual(self.tokens.read_text(), before)

    def test_loses_no_token_that_is_added_at_the_same_time(self):
        with concurrent.futures.ThreadPoolExecutor(8) as pool:
            list(pool.map(lambda number: self.add_token(f"r{number}", "robot"), range(8)))
        self.assertEqual(len(self.token("list").stdout.splitlines()), 8)

    def test_adds_and_revokes_without_a_restart_even_during_a_call(self):
        self.add_token("admin", "admin")
        server = self.serve("--tokens", self.tokens)
        robot = server.client(self.add_token("robot", "robot"))
        robot.open("a")
        pieces = queue.Queue()
        upload = robot.stub.UploadScans.future(iter(pieces.get, None), metadata=robot.metadata)
        for index in range(9):  # Enough for the server to store some.
            pieces.put(robot.piece("a", index, points=100_000))
        eventually(lambda: robot.GetSession(site="s", session="a").scan_count > 0)

        self.token("revoke", "--name", "robot")
        pieces.put(robot.piece("a", 9))
        self.assertEqual(upload.code(), Code.UNAUTHENTICATED)
        pieces.put(None)
        with self.refused(Code.UNAUTHENTICATED, "revoked"):
            robot.ListSites()

    def test_serves_nobody_while_the_file_is_unreadable(self):
        token = self.add_token("admin", "admin")
        server = self.serve("--tokens", self.tokens)
        good = self.tokens.read_text()
        self.tokens.write_text(good.replace('"sites"', '"site"'))
        with self.refused(Code.UNAVAILABLE, "tokens"):
            server.client(token).ListSites()
        self.assertIn(
            "--tokens", run(SERVER, "--data", self.store, "--tokens", self.tokens, status=2).stderr
        )
        self.tokens.write_text(good)
        server.client(token).ListSites()

    def test_the_command_and_http_take_tokens_and_the_log_shows_none(self):
        token = self.add_token("admin", "admin")
        command = [SERVER, "--data", self.store, "--tokens", self.tokens, "--log-level=debug"]
        server = self.launch("env", "GRPC_TRACE=http", "GRPC_VERBOSITY=debug", *command)
        self.assertIn("token", server.revisit("sites", status=1).stderr)
        server.revisit("sites", "--token", token + "\n", status=2)
        server.revisit("sites", "--token", token)
        server.revisit("sessions", token, env={**os.environ, "REVISIT_TOKEN": token}, status=2)

        for path, status in (("/healthz", 200), ("/metrics", 200), ("/other", 401)):
            self.assertEqual(server.get(path)[0], status)
        self.assertEqual(server.get("/other", "wrong")[0], 401)
        self.assertEqual(server.get("/other", token)[0], 404)
        self.assertIn("there is no site 'revisit_...'", server.log())
        self.assertNotIn(token[8:24], server.log())
