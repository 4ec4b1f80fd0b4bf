"""Starts the real server as the manifests, the compose file and the systemd unit would.

Only what a container or systemd provides is replaced: addresses, and folders.
"""

import base64
import json
import os
import random
import re
import shutil
import signal
import subprocess
from pathlib import Path
from typing import Any

import grpc
import steadymatch
import yaml
from shipping_support import KEY, SOURCE, ShippingTest, output_of, wait_until

Object = dict[str, Any]

DEPLOY = SOURCE / "deploy"
MARKET = steadymatch.market({"ann": ["north"], "bob": ["north"]}, {"north": ["bob", "ann"]})
PLACES = {"bob": "north"}
SERVING = b"\x08\x01"


def new_host() -> str:
    """A loopback address of its own stands for a container's network."""
    return "127." + ".".join(str(random.randint(1, 254)) for _ in range(3))


def image_environment(host: str) -> dict[str, str]:
    settings = re.findall(r"(STEADYMATCH_\w+)=(\S+)", (SOURCE / "Dockerfile").read_text())
    return {name: re.sub(r"^(0\.0\.0\.0|127\.0\.0\.1)", host, value) for name, value in settings}


def passes(probe: Object, host: str) -> bool:
    """Asks as the kubelet does: grpc.health.v1, without TLS or a key."""
    service = probe["grpc"]["service"].encode()
    with grpc.insecure_channel(f"{host}:{probe['grpc']['port']}",
                               [("grpc.enable_http_proxy", 0)]) as channel:
        check = channel.unary_unary("/grpc.health.v1.Health/Check")
        return bool(check(b"\x0a" + bytes([len(service)]) + service, timeout=60) == SERVING)


def bytes_in(size: str) -> int:
    number, unit = re.findall(r"(\d+)([MG])iB?", size)[0]
    return int(number) << {"M": 20, "G": 30}[unit]


class KubernetesTest(ShippingTest):
    def render(self, database_url: str) -> None:
        folder = self.folder / "kubernetes"
        shutil.copytree(DEPLOY / "kubernetes", folder, ignore=shutil.ignore_patterns("secrets"))
        output_of(folder / "make-secrets.sh", input=database_url)
        self.secrets = folder / "secrets"
        # Some vendors' kubectl asks the configured cluster for its version, whatever the command.
        config = self.folder / "kubeconfig"
        config.write_text(json.dumps({
            "clusters": [{"name": "none",
                          "cluster": {"server": f"http://127.0.0.1:{self.reserve_port()}"}}],
            "contexts": [{"name": "none", "context": {"cluster": "none"}}],
            "current-context": "none"}))
        self.text = output_of("kubectl", "kustomize", folder,
                              env={"KUBECONFIG": str(config), "HOME": str(self.folder)})
        self.objects: list[Object] = list(yaml.safe_load_all(self.text))
        self.deployment = self.only("Deployment")["spec"]
        self.pod = self.deployment["template"]["spec"]
        [self.container] = self.pod["containers"]

    def only(self, kind: str, name: str | None = None) -> Object:
        [found] = [item for item in self.objects
                   if item["kind"] == kind and name in (None, item["metadata"]["name"])]
        return found

    def secret(self, name: str) -> dict[str, bytes]:
        data = self.only("Secret", name)["data"]
        return {key: base64.b64decode(value) for key, value in data.items()}

    def start_pod(self, host: str) -> subprocess.Popen[bytes]:
        root, workdir = self.new_folder(), self.new_folder()
        self.addCleanup(lambda: self.assertEqual(os.listdir(workdir), [], "the root is read-only"))
        volumes = {volume["name"]: volume["secret"] for volume in self.pod["volumes"]}
        for mount in self.container["volumeMounts"]:
            folder = Path(f"{root}{mount['mountPath']}")
            folder.mkdir(parents=True)
            for name, content in self.secret(volumes[mount["name"]]["secretName"]).items():
                (folder / name).write_bytes(content)
        environment = image_environment(host)
        for variable in self.container["env"]:
            source = variable["valueFrom"]["secretKeyRef"]
            environment[variable["name"]] = self.secret(source["name"])[source["key"]].decode()
        arguments = [argument.replace("=0.0.0.0", f"={host}").replace("=/", f"={root}/")
                     for argument in self.container["args"]]
        return self.launch(DEPLOY / "entrypoint.sh", *arguments, env=environment, cwd=workdir,
                           ready="listening on")

    def connect(self, hosts: list[str], role: str) -> steadymatch.Client:
        service = self.only("Service")
        [target] = [p["targetPort"] for p in service["spec"]["ports"] if p["name"] == "grpc"]
        [port] = [p["containerPort"] for p in self.container["ports"] if p["name"] == target]
        tls = steadymatch.Tls(ca=(self.secrets / "tls.crt").read_bytes(),
                              server_name="{name}.{namespace}.svc".format(**service["metadata"]))
        return self.enterContext(steadymatch.Client(
            ",".join(f"{host}:{port}" for host in hosts), tls=tls,
            key=(self.secrets / f"{role}.key").read_text()))

    def test_manifests_are_valid_and_agree(self) -> None:
        self.render("postgresql://unused.invalid/unused")
        validate = ["node", str(Path(__file__).with_name("validate_manifests.mjs"))]
        output_of(*validate, input=self.text)
        with self.assertRaisesRegex(AssertionError, "replicas must be integer"):
            output_of(*validate, input=self.text.replace("replicas: ", "replicas: x"))

        labels = self.deployment["template"]["metadata"]["labels"]
        self.assertEqual(self.deployment["selector"]["matchLabels"], labels)
        self.assertEqual(self.only("Service")["spec"]["selector"], labels)
        budget = self.only("PodDisruptionBudget")["spec"]
        self.assertEqual(budget["selector"]["matchLabels"], labels)
        policy = self.only("NetworkPolicy")["spec"]
        self.assertEqual(policy["podSelector"]["matchLabels"], labels)
        self.assertEqual([port["port"] for rule in policy["ingress"] for port in rule["ports"]],
                         [port["targetPort"] for port in self.only("Service")["spec"]["ports"]])
        self.assertEqual([bool(rule["from"]) for rule in policy["ingress"]], [True, True])
        flags = dict(argument.split("=") for argument in self.container["args"])
        memory = bytes_in(self.container["resources"]["limits"]["memory"])
        self.assertLessEqual(4 * bytes_in(flags["--cache-bytes"]), memory)
        self.assertLessEqual(16 * bytes_in(flags["--max-request-bytes"]), memory)
        self.assertGreater(self.pod["terminationGracePeriodSeconds"], int(flags["--drain-seconds"]))
        self.assertIn(f"\nUSER {self.pod['securityContext']['runAsUser']}:",
                      (SOURCE / "Dockerfile").read_text())

    def test_replicas_serve_and_are_probed(self) -> None:
        postgres, address = self.start_postgres("match", "secret", "match")
        self.render(f"postgresql://match:secret@{address}/match")
        liveness, readiness = self.container["livenessProbe"], self.container["readinessProbe"]
        hosts = [new_host() for _ in range(self.deployment["replicas"])]
        pods = [self.start_pod(host) for host in hosts]
        for host in hosts:
            wait_until(lambda: passes(readiness, host))
            self.assertTrue(passes(liveness, host))

        name = self.connect(hosts[:1], "writer").create_market("spring", MARKET).name
        pods[0].terminate()
        self.assertEqual(pods[0].wait(), 0)
        reader = self.connect(hosts, "reader")
        for _ in hosts:
            self.assertEqual(steadymatch.places(reader.solve(name)), PLACES)
        self.assertRaisesRegex(steadymatch.Error, "PERMISSION_DENIED", reader.delete_market, name)

        postgres.send_signal(signal.SIGQUIT)
        wait_until(lambda: not passes(readiness, hosts[1]))
        self.assertTrue(passes(liveness, hosts[1]))


class OneMachineTest(ShippingTest):
    def test_compose(self) -> None:
        secrets = {"POSTGRES_PASSWORD": "p@ss/word", "STEADYMATCH_KEY": KEY}
        services = yaml.safe_load(re.sub(r"\$\{(\w+):\?.*?\}", lambda found: secrets[found[1]],
                                         (DEPLOY / "compose.yaml").read_text()))["services"]
        _, address = self.start_postgres(*(services["postgres"]["environment"][f"POSTGRES_{name}"]
                                           for name in ("USER", "PASSWORD", "DB")))
        host = new_host()
        environment = {name: value.replace("@postgres:5432", f"@{address}")
                       for name, value in services["server"]["environment"].items()}
        self.launch(DEPLOY / "entrypoint.sh", env={**image_environment(host), **environment},
                    ready="listening on")

        [healthcheck] = re.findall(r"CMD (\[.*\])", (SOURCE / "Dockerfile").read_text())
        words = json.loads(healthcheck.replace("127.0.0.1", host))
        self.assertEqual(output_of("steadymatch", *words[words.index("health"):]), "ready\n")
        [published] = services["server"]["ports"]
        server = f"{host}:{published.split(':')[-1]}"
        with steadymatch.Client(server, key=KEY) as client, steadymatch.Client(server) as keyless:
            name = client.create_market("spring", MARKET).name
            self.assertEqual(steadymatch.places(client.solve(name)), PLACES)
            self.assertRaisesRegex(steadymatch.Error, "UNAUTHENTICATED", keyless.solve, name)

    def test_systemd_unit(self) -> None:
        lines = (DEPLOY / "steadymatch.service").read_text().splitlines()
        unit = dict(line.split("=", 1) for line in lines if re.match(r"\w+=", line))
        state = f"/var/lib/{unit['StateDirectory']}/"
        variable, value = unit["Environment"].split("=")
        self.assertTrue(value.startswith(state), "the only folder that the unit may keep data in")
        address = f"127.0.0.1:{self.reserve_port()}"
        self.launch(*unit["ExecStart"].split(), ready="listening on", env={
            variable: value.replace(state, f"{self.folder}/state-"), "STEADYMATCH_LISTEN": address})
        with steadymatch.Client(address) as client:
            client.create_market("spring", MARKET)
        self.assertTrue((self.folder / "state-steadymatch.db").exists())
