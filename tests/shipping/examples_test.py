"""Installs each client as its user would, and runs its example against a real server."""

import json
import re
import shutil
import sys
import tomllib
import unittest
from pathlib import Path

from shipping_support import BUILD, KEY, SOURCE, ShippingTest, output_of

FIRST_TRY_OUTPUT = """\
{'applicant': 'ann', 'program': 'north', 'reserve': None}
{'applicant': 'bob', 'program': None, 'reserve': None}
"""
PYTHON_OUTPUT = """\
{'ann': 'north', 'bob': 'north', 'cy': 'south'}
{'bob': 'north', 'cy': 'north', 'dee': 'south'}
"""

NODE_OUTPUT = """\
markets/node-example/matchings/published
  ann: north
  bob: north
  cy: south
markets/node-example/matchings/round-1
  ann: north -> none
  cy: south -> north
  dee: none -> south
markets/node-example/matchings/round-2
  bob: north -> none
"""

# Creating the market again succeeds only if it has come back unchanged.
NODE_ROUND_TRIP = """
import { call, connect } from "./dist/connect.js";
const client = connect(process.env.STEADYMATCH_SERVER, process.env.STEADYMATCH_KEY);
const market = await call((done) => client.getMarket({ name: "markets/seeded" }, done));
await call((done) => client.createMarket({ marketId: "seeded", market }, done));
console.log(market.lotterySeed);
client.close();
"""

# A server that says nothing of checking fields, as release 0.1 does not.
NODE_OLD_SERVER = """
import * as grpc from "@grpc/grpc-js";
import { call, connect } from "./dist/connect.js";
const server = new grpc.Server();
server.register("/steadymatch.v1.MatchingService/Solve", (_, done) => done(null, Buffer.alloc(0)),
                (bytes) => bytes, (bytes) => bytes, "unary");
const port = await call((done) =>
  server.bindAsync("127.0.0.1:0", grpc.ServerCredentials.createInsecure(), done));
const client = connect(`127.0.0.1:${port}`);
for (const minSize of [0, 2]) {
  const request = { inlineMarket: { programs: [{ id: "north", minSize }] } };
  console.log(await call((done) => client.solve(request, done)).then(() => "ok", (e) => e.code));
}
client.close();
server.forceShutdown();
"""


class ExamplesTest(ShippingTest):
    def setUp(self) -> None:
        super().setUp()
        self.server = {"STEADYMATCH_SERVER": self.start_server(), "STEADYMATCH_KEY": KEY}

    def copy_python_package(self) -> Path:
        """Returns the top of a checkout in which pip may leave its files."""
        checkout = self.folder / "checkout"
        shutil.copytree(SOURCE / "client/python", checkout / "client/python", symlinks=True)
        shutil.copy(SOURCE / "LICENSE", checkout)
        return checkout

    def check_python_example(self, requirement: str | Path) -> None:
        venv = self.folder / "venv"
        python = venv / "bin/python"
        output_of(sys.executable, "-m", "venv", "--system-site-packages", "--without-pip", venv)
        output_of(python, "-m", "pip", "install", "--no-index", "--no-build-isolation",
                  "--no-cache-dir", requirement)
        [package] = venv.glob("lib/*/site-packages/steadymatch")
        self.assertTrue((package / "py.typed").exists())
        self.assertTrue((package / "v1/market_pb2.pyi").exists())
        example = SOURCE / "examples/python/clearinghouse.py"
        self.assertEqual(output_of(python, example, env=self.server), PYTHON_OUTPUT)
        self.assertEqual(output_of(python, example.with_name("first_try.py")), FIRST_TRY_OUTPUT)

    def test_python_from_the_folder(self) -> None:
        self.check_python_example(self.copy_python_package() / "client/python")

    def test_python_from_git(self) -> None:
        checkout = self.copy_python_package()
        git = ["git", "-C", str(checkout), "-c", "user.name=test", "-c", "user.email=test@invalid"]
        output_of(*git, "init")
        output_of(*git, "add", ".")
        output_of(*git, "commit", "--no-gpg-sign", "--message", "Add the package")
        self.check_python_example(f"git+{checkout.as_uri()}#subdirectory=client/python")

    def test_node(self) -> None:
        node = SOURCE / "client/node"
        self.assertEqual(output_of("npm", "start", "--silent", cwd=node, env=self.server),
                         NODE_OUTPUT)
        # A second run stores the same again, which is no error.
        self.assertEqual(output_of("node", node / "dist/clearinghouse.js", env=self.server),
                         NODE_OUTPUT)

        seed = str(2**64 - 59)
        output_of("steadymatch", "market", "create", "seeded", SOURCE / "examples/residency.json",
                  "--lottery-seed", seed, env=self.server)
        self.assertEqual(output_of("node", "--input-type=module", "--eval", NODE_ROUND_TRIP,
                                   cwd=node, env=self.server), f"{seed}\n")
        self.assertEqual(output_of("node", "--input-type=module", "--eval", NODE_OLD_SERVER,
                                   cwd=node), "ok\n9\n")

    def test_cpp_from_the_installed_package(self) -> None:
        installed, prefix, build = (self.folder / name for name in ("installed", "moved", "build"))
        output_of("cmake", "--install", BUILD, "--prefix", installed)
        installed.rename(prefix)
        self.assertEqual([path for path in prefix.rglob("*") if path.is_symlink()], [])
        for name in ("bin/steadymatch", "bin/steadymatch-server",
                     "lib/systemd/system/steadymatch.service",
                     "share/steadymatch/proto/steadymatch/v1/matching_service.proto"):
            self.assertTrue((prefix / name).exists(), name)
        output_of("cmake", "-S", SOURCE / "examples/cpp", "-B", build, "-G", "Ninja",
                  f"-DCMAKE_PREFIX_PATH={prefix}")
        output_of("cmake", "--build", build, "--parallel", "1")
        for name in ("solve_remotely", "solve_in_process"):
            self.assertEqual(output_of(build / name, env=self.server),
                             "ann: north\nbob: north\ncy: south\n", name)

    def test_curl_through_reflection(self) -> None:
        answer = json.loads(output_of(SOURCE / "examples/curl.sh", env=self.server))
        self.assertEqual(answer["assignments"], [{"applicant": "bob", "program": "north"}])


class DocsTest(unittest.TestCase):
    def test_snippets_are_the_examples(self) -> None:
        """A comment that names a file goes before each snippet, which is a part of that file."""
        page = (SOURCE / "docs/clients.md").read_text()
        blocks = re.findall(r"(?:^<!-- (\S+) -->\n)?^```(\w+)\n(.*?)^```$", page, re.M | re.S)
        for path, language, snippet in blocks:
            self.assertTrue(snippet.strip(), f"an empty {language} snippet")
            if path:
                self.assertIn(snippet, (SOURCE / path).read_text(), path)
            elif language != "text":
                self.assertEqual(language, "sh", f"no example holds this snippet:\n{snippet}")
        self.assertEqual([snippet for _, language, snippet in blocks if language == "text"],
                         [FIRST_TRY_OUTPUT, PYTHON_OUTPUT, NODE_OUTPUT])
        self.assertEqual({language for path, language, _ in blocks if path},
                         {"cmake", "cpp", "python", "sh", "ts"})

    def test_versions_agree(self) -> None:
        version = output_of("steadymatch-server", "--version").strip()
        project = tomllib.loads((SOURCE / "client/python/pyproject.toml").read_text())["project"]
        self.assertEqual(project["version"], version)
        self.assertIn(f"newTag: {version}\n",
                      (SOURCE / "deploy/kubernetes/kustomization.yaml").read_text())
