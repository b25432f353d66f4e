"""Who may do what. The walk reads the services' descriptors, so it takes in every new RPC."""
import grpc

from harness import Code, Test, api

SERVICES = [*api.DESCRIPTOR.services_by_name.values(), *api.WORK.services_by_name.values()]
METHODS = [method for service in SERVICES for method in service.methods]

ROBOT_READS = {"GetSite", "ListSites", "GetSession", "ListScans", "ListPoses"}
UPLOADING = {"CreateSite", "CreateSession", "UploadScans", "SealSession", "DeleteSession"}
FOR_ROBOTS = ROBOT_READS | UPLOADING | {"SetInitialPose"}
OPERATOR_WRITES = {
    "StartJob",
    "CancelJob",
    "SetInitialPose",
    "SetVisitTime",
    "PutZone",
    "DeleteZone",
    "ReviewEntry",
}


def for_operators(method):
    return method.startswith(("Get", "List", "Stream", "Watch")) or method in OPERATOR_WRITES


def outcome(client, method, **fields):
    """The status code of a call that has those of the fields which its request knows."""
    known = {k: v for k, v in fields.items() if k in method.input_type.fields_by_name}
    request = getattr(api, method.input_type.name)(**known).SerializeToString()
    call = client.channel.stream_stream(f"/{method.containing_service.full_name}/{method.name}")
    replies = call(iter([request]), metadata=client.metadata, timeout=60)
    try:
        next(replies, None)
        return Code.OK
    except grpc.RpcError as error:
        return error.code()
    finally:
        replies.cancel()


class RolesTest(Test):
    def setUp(self):
        super().setUp()
        holders = {
            "admin": ["admin"],
            "robot": ["robot", "s"],
            "rival": ["robot", "s"],
            "operator": ["operator", "s", "t", "unmade"],
            "worker": ["worker", "s"],
        }
        tokens = {name: self.add_token(name, *rest) for name, rest in holders.items()}
        self.server = self.serve("--tokens", self.tokens, "--workers", 0)
        self.clients = {name: self.server.client(token) for name, token in tokens.items()}
        self.clients["admin"].open("own", "elsewhere", robot="robot")

    def allowed(self, name, site="s"):
        """The methods that get past the policy, whatever their handlers then say."""
        codes = {}
        for method in METHODS:
            self.clients["robot"].open("own")
            codes[method.name] = outcome(self.clients[name], method, site=site, session="own")
        self.assertFalse({Code.UNAUTHENTICATED, Code.INTERNAL} & set(codes.values()), codes)
        # A method with no handler at all does nothing for anyone.
        denied = {Code.PERMISSION_DENIED, Code.UNIMPLEMENTED}
        return {name for name, code in codes.items() if code not in denied}

    def test_each_role_gets_its_own_rpcs_and_no_others(self):
        every = self.allowed("admin")
        self.assertEqual(self.allowed("robot"), FOR_ROBOTS)
        self.assertEqual(self.allowed("operator"), set(filter(for_operators, every)))
        self.assertEqual(self.allowed("worker"), {"Claim", "Report", "Ask", "Deliver"})

    def test_every_rpc_needs_a_token_and_has_a_rule(self):
        for method in METHODS:
            as_admin = outcome(self.clients["admin"], method)
            self.assertNotEqual(as_admin, Code.PERMISSION_DENIED, method.name)
            for token in (None, "wrong", "revisit_" + 64 * "0"):
                if as_admin != Code.UNIMPLEMENTED:
                    code = outcome(self.server.client(token), method, site="s")
                    self.assertEqual(code, Code.UNAUTHENTICATED, method.name)

    def test_no_rpc_reaches_another_site(self):
        self.assertEqual(self.allowed("robot", "elsewhere"), {"ListSites"})
        self.assertEqual(self.allowed("worker", "elsewhere"), set())
        self.assertEqual(self.allowed("operator", "elsewhere"), {"ListSites", "ListDetectors"})
        self.assertEqual(self.allowed("operator", ""), {"ListSites", "ListDetectors"})

    def test_a_robot_touches_only_its_own_sessions(self):
        self.assertEqual(
            self.allowed("rival"), {"CreateSite", "GetSite", "ListSites", "CreateSession"}
        )
        with self.refused(Code.ALREADY_EXISTS, "another robot"):
            self.clients["rival"].open("own", robot="robot")

    def test_a_sessions_robot_is_the_tokens_name(self):
        self.assertEqual(self.clients["robot"].open("a", robot="rival").robot, "robot")
        self.assertEqual(self.clients["admin"].open("b").robot, "admin")
        self.assertEqual(self.clients["admin"].open("c", robot="rival").robot, "rival")

    def test_lists_only_the_tokens_sites(self):
        for site in ("s", "secret", "t"):
            self.clients["admin"].CreateSite(site=site)
        first = self.clients["operator"].ListSites(page_size=1)
        rest = self.clients["operator"].ListSites(page_token=first.next_page_token)
        self.assertEqual([site.name for site in [*first.sites, *rest.sites]], ["s", "t"])
        self.assertEqual(rest.next_page_token, "")

    def test_only_an_admin_drops_scans(self):
        with self.refused(Code.PERMISSION_DENIED, "drop_scans_before"):
            self.clients["operator"].StartJob(site="s", upkeep={"drop_scans_before": {}})
