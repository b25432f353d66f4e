import os
import pathlib
import sys

from google.protobuf import descriptor_pb2

from fixtures import Test
from harness import SOURCE, run

import revisit

PACKAGE = pathlib.Path(revisit.__file__).parent
REGENERATE = "protoc -I proto -o python/src/revisit/api.binpb proto/revisit/v1/*.proto"


def files_in(path):
    files = descriptor_pb2.FileDescriptorSet.FromString(path.read_bytes()).file
    return {file.name: file for file in files}


class SchemaTest(Test):
    def test_the_packaged_schema_is_that_of_the_proto_files(self):
        fresh = self.folder / "api.binpb"  # protoc leaves comments out of it.
        run("protoc", f"-I{SOURCE}/proto", "-o", fresh, *SOURCE.glob("proto/revisit/v1/*.proto"))
        kept, now = files_in(PACKAGE / "api.binpb"), files_in(fresh)
        stale = sorted(name for name in {*kept, *now} if kept.get(name) != now.get(name))
        self.assertEqual(stale, [], f"run: {REGENERATE}")

    def test_works_on_protobuf_in_pure_python_too(self):
        server = self.serve()
        stubs = self.without_jobs(server)
        script = (
            "import revisit, sys; revisit.Client(sys.argv[1]).upload_survey('s', 'a', [[1] * 3])"
        )
        pure = {**os.environ, "PROTOCOL_BUFFERS_PYTHON_IMPLEMENTATION": "python"}
        run(sys.executable, "-B", "-c", script, server.address, env=pure)
        self.assertEqual(stubs.GetSession(site="s", session="a").size_bytes, 12)
