"""A real server process, seen as its operator sees it: by its log, its metrics and /proc."""

import http.client
import re
import subprocess
import time
from pathlib import Path

import grpc
import steadymatch
from shipping_support import ENVIRONMENT, ShippingTest, wait_until
from steadymatch.v1 import matching_service_pb2 as api
from steadymatch.v1.matching_service_pb2_grpc import MatchingServiceStub

Code = grpc.StatusCode

MIB = 1 << 20
MARKET = steadymatch.market({"ann": ["north"], "bob": ["north"]}, {"north": ["bob", "ann"]})
CHECK = "/grpc.health.v1.Health/Check"
WATCH = "/grpc.health.v1.Health/Watch"
SERVING, NOT_SERVING = b"\x08\x01", b"\x08\x02"


def health_request(service):
    return b"\x0a" + bytes([len(service)]) + service.encode()


def code_of(call, *arguments, **options):
    try:
        call(*arguments, **options)
    except grpc.RpcError as error:
        return error.code()
    return Code.OK


class Server:
    def __init__(self, test, flags, launcher):
        self.test = test
        self.folder = test.new_folder()
        with (self.folder / "log").open("w") as log:
            self.process = subprocess.Popen(
                [*launcher, "steadymatch-server", "--listen", "127.0.0.1:0", "--health-listen",
                 "127.0.0.1:0", "--metrics-listen", "127.0.0.1:0", *flags],
                cwd=self.folder, env=ENVIRONMENT, stderr=log)
        test.addCleanup(self.stop)
        wait_until(lambda: "listening on" in self.log() or self.process.poll() is not None)
        test.assertIsNone(self.process.poll(), self.log())
        self.address = self.announced("listening")
        self.health_address = self.announced("health")
        self.stub = MatchingServiceStub(self.connect())

    def stop(self):
        """A sanitizer's finding, or a hang, shows in the exit code."""
        self.process.terminate()
        self.test.assertEqual(self.process.wait(), 0, self.log()[-3000:])
        self.test.assertIn("info stopped", self.log())

    def log(self):
        return (self.folder / "log").read_text()

    def announced(self, what):
        return re.findall(what + r" on (\S+)", self.log())[0]

    def connect(self, address=None, credentials=None):
        """A connection of its own."""
        options = [("grpc.enable_http_proxy", 0), ("grpc.use_local_subchannel_pool", 1),
                   ("grpc.max_receive_message_length", -1)]
        address = address or self.address
        return self.test.enterContext(
            grpc.secure_channel(address, credentials, options) if credentials
            else grpc.insecure_channel(address, options))

    def healthy(self, service):
        with self.connect(self.health_address) as channel:
            return channel.unary_unary(CHECK)(health_request(service), timeout=60) == SERVING

    def metric(self, series):
        connection = http.client.HTTPConnection(self.announced("metrics"))
        connection.request("GET", "/metrics")
        page = connection.getresponse().read().decode()
        connection.close()
        [value] = re.findall(rf"^steadymatch_{re.escape(series)} (\S+)$", page, re.M)
        return float(value)

    def status(self, field):
        """A figure of /proc/PID/status; memory in bytes."""
        text = Path(f"/proc/{self.process.pid}/status").read_text()
        [(number, unit)] = re.findall(rf"^{field}:\s+(\d+)( kB)?$", text, re.M)
        return int(number) * (1024 if unit else 1)

    def create(self, market_id="m", market=MARKET, **options):
        request = api.CreateMarketRequest(market_id=market_id, market=market)
        return self.stub.CreateMarket(request, **options)

    def get(self, market_id="m", **options):
        return self.stub.GetMarket(api.GetMarketRequest(name=f"markets/{market_id}"), **options)


class OperationTest(ShippingTest):
    def start(self, *flags, launcher=()):
        return Server(self, flags, launcher)

    def soon(self, condition, seconds=20):
        """For what a faulty server never does, or only after --database-timeout."""
        deadline = time.monotonic() + seconds
        while not condition():
            self.assertLess(time.monotonic(), deadline, "waited in vain")
            time.sleep(0.02)
