"""Certificates that expire, and certificates and keys that change under a running server."""

import shutil
import time

import grpc
from operation_support import Code, MatchingServiceStub, OperationTest, api, code_of
from shipping_support import output_of

DAY = 86_400
EXPIRY = 'tls_expiry_timestamp_seconds{file="tls-cert"}'


class SecretsTest(OperationTest):
    def certify(self, name, days):
        """Writes NAME.pem, self-signed, and NAME.key."""
        request = output_of(
            "openssl", "req", "-new", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256",
            "-noenc", "-subj", "/CN=localhost", "-keyout", f"{name}.key", cwd=self.folder)
        output_of("openssl", "x509", "-req", "-key", f"{name}.key", "-days", str(days),
                  "-out", f"{name}.pem", input=request, cwd=self.folder)

    def install(self, name, file):
        shutil.copy(self.folder / name, self.folder / file)

    def start_with(self, name, *flags):
        self.install(f"{name}.pem", "cert")
        self.install(f"{name}.key", "key")
        return self.start("--listen", "localhost:0", "--tls-cert", self.folder / "cert",
                          "--tls-key", self.folder / "key", *flags)

    def call(self, server, trusting, holding=None, **options):
        files = [f"{trusting}.pem", *([f"{holding}.key", f"{holding}.pem"] if holding else [])]
        credentials = grpc.ssl_channel_credentials(
            *((self.folder / file).read_bytes() for file in files))
        with server.connect(credentials=credentials) as channel:
            return code_of(MatchingServiceStub(channel).ListMarkets, api.ListMarketsRequest(),
                           **options)

    def test_the_expiry_is_exported_and_announced_a_month_ahead(self):
        for days in (29, 31):
            self.certify("own", days)
            server = self.start_with("own")
            self.assertAlmostEqual(server.metric(EXPIRY), time.time() + days * DAY, delta=600)
            self.assertEqual(server.log().count("a certificate needs renewing"), int(days < 30))
            self.assertTrue(server.healthy("readiness"))

    def test_an_expired_certificate_is_not_ready_until_it_is_renewed(self):
        self.certify("old", days=0)
        self.certify("new", days=90)
        server = self.start_with("old")
        self.soon(lambda: not server.healthy("readiness"))
        self.assertIn("--tls-cert: the certificate expired at", server.log())
        self.assertTrue(server.healthy("liveness"))
        self.install("new.pem", "cert")
        self.install("new.key", "key")
        self.soon(lambda: server.healthy("readiness"))
        self.assertEqual(self.call(server, trusting="new"), Code.OK)
        self.assertGreater(server.metric(EXPIRY), time.time() + 89 * DAY)

        self.install("old.pem", "cert")
        self.install("old.key", "key")
        self.soon(lambda: 'kept the old certificates error="--tls-cert: the' in server.log())
        self.assertEqual(self.call(server, trusting="new"), Code.OK)

    def test_half_a_renewal_changes_nothing(self):
        self.certify("old", days=90)
        self.certify("new", days=90)
        server = self.start_with("old")
        self.install("new.pem", "cert")
        self.soon(lambda: "kept the old certificates" in server.log())
        self.assertEqual(self.call(server, trusting="old"), Code.OK)
        self.install("new.key", "key")
        self.soon(lambda: "reloaded the certificates" in server.log())
        self.assertEqual([self.call(server, trusting=name) for name in ("old", "new")],
                         [Code.UNAVAILABLE, Code.OK])

    def test_the_clients_authority_and_keys_are_replaced_and_both_still_needed(self):
        for name in ("own", "first", "second"):
            self.certify(name, days=90)
        self.install("first.pem", "clients")
        keys = self.folder / "keys"
        keys.write_text(f"writer {'a' * 16}\n")
        server = self.start_with("own", "--tls-client-ca", self.folder / "clients",
                                 "--keys-file", keys)

        def call(holding, key):
            metadata = [("authorization", f"Bearer {key * 16}")]
            return self.call(server, "own", holding, metadata=metadata)

        self.assertEqual(call("first", "a"), Code.OK)
        self.install("second.pem", "clients")
        keys.write_text(f"writer {'b' * 16}\n")
        self.soon(lambda: server.log().count("reloaded the") == 2)
        self.assertEqual(
            [call("second", "b"), call("first", "b"), call("second", "a"), call(None, "b")],
            [Code.OK, Code.UNAVAILABLE, Code.UNAUTHENTICATED, Code.UNAUTHENTICATED])

        keys.write_text("")
        (self.folder / "clients").write_text("")
        self.soon(lambda: server.log().count("kept the old") == 2)
        self.assertEqual([call("second", "b"), call("second", "c"), call(None, "b")],
                         [Code.OK, Code.UNAUTHENTICATED, Code.UNAUTHENTICATED])
