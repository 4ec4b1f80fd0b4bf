"""Gets a request to a server: channels, credentials, deadlines and retries."""

import dataclasses
import ipaddress
import itertools
import os
import random
import time
from typing import Any

import grpc
from google.protobuf.message import Message

from steadymatch._later_fields import checks_fields, find_later_field, stores
from steadymatch.v1.matching_service_pb2 import GetProgressRequest
from steadymatch.v1.matching_service_pb2_grpc import MatchingServiceStub

# Until a server has answered once, so that a wrong address fails soon.
_CONNECT_WINDOW_SECONDS = 3.0
_FIRST_BACKOFF_SECONDS = 0.05
_LONGEST_BACKOFF_SECONDS = 2.0

_CHANNEL_OPTIONS: dict[str, int | str] = {
    "grpc.lb_policy_name": "round_robin",
    "grpc.max_receive_message_length": -1,
    # gRPC's own retries stop at 256 KiB and cannot tell overload from a limit.
    "grpc.enable_retries": 0,
    # By default a restarted replica may go unnoticed for two minutes, and a moved one for 30 s.
    "grpc.initial_reconnect_backoff_ms": 100,
    "grpc.max_reconnect_backoff_ms": 2_000,
    "grpc.dns_min_time_between_resolutions_ms": 2_000,
    # Despite its name, this is how long one attempt to connect may take.
    "grpc.min_reconnect_backoff_ms": 5_000,
    # Notices a replica that vanished during a long call without closing its connection.
    "grpc.keepalive_time_ms": 60_000,
    "grpc.http2.max_pings_without_data": 0,
    # Otherwise a new client inherits the backoff of an older one.
    "grpc.use_local_subchannel_pool": 1,
}

# gRPC tells only by its wording that a request never left.
_NEVER_SENT = ("connections to all backends failing", "failed to connect", "DNS resolution failed",
               "errors resolving", "empty address list")
# The server's wording, and gRPC's own.
_OVERLOADED = ("overloaded", "Server Threadpool Exhausted")
_UNIX_SCHEMES = ("unix:", "unix-abstract:")
# Drawing from the shared generator would change a caller's seeded experiment.
_RANDOM = random.SystemRandom()


class Error(Exception):
    """A failed call, with the server's status code and message."""

    def __init__(self, code: grpc.StatusCode, message: str) -> None:
        super().__init__(code, message)
        self.code = code
        self.message = message

    def __str__(self) -> str:
        return f"{self.code.name}: {self.message}"


@dataclasses.dataclass(frozen=True)
class Tls:
    """Certificates and keys are PEM bytes, not paths."""

    # The authorities that may vouch for the server. Default: gRPC's.
    ca: bytes | None = None
    # For mutual TLS, both of these.
    certificate: bytes | None = None
    private_key: bytes | None = dataclasses.field(default=None, repr=False)
    # The name in the server's certificate, where that is not the host in its address.
    server_name: str | None = None

    def __post_init__(self) -> None:
        if (self.certificate is None) != (self.private_key is None):
            raise ValueError("mutual TLS needs both a certificate and its private key")
        for field in ("ca", "certificate", "private_key"):
            text = getattr(self, field)
            if text is not None and not (isinstance(text, bytes) and b"-----BEGIN " in text):
                raise ValueError(f"Tls.{field} must be the bytes of a PEM file")


class Transport:
    def __init__(self, address: str, key: str | None, tls: Tls | None, allow_cleartext_key: bool,
                 retry_window: float) -> None:
        targets = _targets(address)
        key = (key or "").strip()
        if not (key.isascii() and key.isprintable()):
            raise ValueError("the key must be printable ASCII")
        if key and not (tls or allow_cleartext_key or all(map(_is_local, targets))):
            raise ValueError(f"the key would travel in clear to {address}; "
                             "pass tls=Tls(), or allow_cleartext_key=True")
        self._address = address
        self._metadata = [("authorization", f"Bearer {key}")] if key else []
        self._retry_window = retry_window
        self._channels = [_open(target, tls) for target in targets]
        self._stubs = [MatchingServiceStub(channel) for channel in self._channels]
        # For each channel, whether its latest answer said that the server checks fields. A lost
        # connection says no such thing, so the next server is asked again.
        self._checks_fields = [False] * len(targets)
        # Short-lived clients would otherwise all call the first replica.
        self._turns = itertools.count(_RANDOM.randrange(len(targets)))
        self._reached_server = False
        self._process: int | None = None  # The first to call, whose connections they are.

    def close(self) -> None:
        if self._process not in (None, os.getpid()):
            return
        for channel in self._channels:
            channel.close()

    def call(self, method: str, request: Message, timeout: float) -> Any:
        self._process = self._process or os.getpid()
        if self._process != os.getpid():
            # Two processes on one connection would get each other's answers.
            raise RuntimeError("this client was in use before the process forked; make one in each "
                               'process, and start them with multiprocessing\'s "spawn"')
        deadline = time.monotonic() + timeout
        first_turn = next(self._turns)
        first_failure = None
        backoff = _FIRST_BACKOFF_SECONDS
        maybe_carried_out = False
        for tries in itertools.count(1):
            turn = (first_turn + tries) % len(self._stubs)
            stub = self._stubs[turn]
            try:
                if stores(request) and not self._checks_fields[turn]:
                    self._check_server_knows(request, stub, deadline)
                response, answered = getattr(stub, method).with_call(
                    request, timeout=deadline - time.monotonic(), metadata=self._metadata)
                self._reached_server = True
                self._checks_fields[turn] = checks_fields(answered)
                # Behind one address, this may be another replica than the one that was asked.
                if not checks_fields(answered):
                    _refuse_later_fields(request, has_stored=stores(request))
                return response
            except grpc.RpcError as failure:
                self._checks_fields[turn] = checks_fields(failure)
                error = _error_of(failure)
                if error.code == grpc.StatusCode.INVALID_ARGUMENT and not checks_fields(failure):
                    _refuse_later_fields(request, has_stored=False)
            if (method.startswith("Delete") and maybe_carried_out
                    and error.code == grpc.StatusCode.NOT_FOUND):
                return None
            if error.code == grpc.StatusCode.UNAVAILABLE and error.message.startswith(_NEVER_SENT):
                error = Error(error.code,
                              f"cannot reach the server at {self._address} ({error.message})")
            else:
                self._reached_server = maybe_carried_out = True
            if not _is_worth_retrying(error):
                raise error
            first_failure = first_failure or time.monotonic()
            if tries % len(self._stubs) == 0:
                pause = backoff * _RANDOM.uniform(0.5, 1)
                if time.monotonic() + pause >= min(deadline, first_failure + self._window()):
                    raise error
                time.sleep(pause)
                backoff = min(2 * backoff, _LONGEST_BACKOFF_SECONDS)

    def _check_server_knows(self, request: Message, stub: MatchingServiceStub,
                            deadline: float) -> None:
        """Raises unless the request may be sent to be stored."""
        try:
            stub.GetProgress(GetProgressRequest(request_id=f"{_RANDOM.getrandbits(128):032x}"),
                             timeout=deadline - time.monotonic(), metadata=self._metadata)
        except grpc.RpcError as failure:
            if checks_fields(failure):
                return
            if failure.code() == grpc.StatusCode.NOT_FOUND:
                _refuse_later_fields(request, has_stored=False)
            elif _is_worth_retrying(_error_of(failure)):
                raise  # An old server that was busy or away just now might take the request itself.

    def _window(self) -> float:
        if self._reached_server:
            return self._retry_window
        return min(self._retry_window, _CONNECT_WINDOW_SECONDS)


def _error_of(failure: grpc.RpcError) -> Error:
    return Error(failure.code(), failure.details() or "")


def _refuse_later_fields(request: Message, has_stored: bool) -> None:
    if field := find_later_field(request):
        raise Error(grpc.StatusCode.FAILED_PRECONDITION,
                    f"the server is too old to know {field}, and would answer as if it were not "
                    "set; upgrade it" + (", and delete what this call has stored" * has_stored))


def _is_worth_retrying(error: Error) -> bool:
    # Any other RESOURCE_EXHAUSTED is a limit, which the same request would meet again.
    return bool(error.code == grpc.StatusCode.UNAVAILABLE or (
        error.code == grpc.StatusCode.RESOURCE_EXHAUSTED
        and error.message.startswith(_OVERLOADED)))


def _targets(address: str) -> list[str]:
    if address.startswith((*_UNIX_SCHEMES, "dns:", "ipv4:", "ipv6:", "xds:")):
        return [address]
    entries = [entry.strip() for entry in address.split(",")]
    for entry in entries:
        host, _, port = entry.rpartition(":")
        if not host or "/" in host or not port.isdecimal() or not 0 < int(port) <= 65535:
            raise ValueError(f"the server address {entry!r} is not of the form HOST:PORT")
    return [f"dns:///{entry}" for entry in entries]


def _is_local(target: str) -> bool:
    if target.startswith(_UNIX_SCHEMES):
        return True
    host = target.removeprefix("dns:///").rpartition(":")[0].strip("[]")
    try:
        return host.lower() == "localhost" or ipaddress.ip_address(host).is_loopback
    except ValueError:
        return False


def _open(target: str, tls: Tls | None) -> grpc.Channel:
    options = dict(_CHANNEL_OPTIONS)
    if _is_local(target):
        # A proxy from the environment would carry local traffic, and its key, off the machine.
        options["grpc.enable_http_proxy"] = 0
    if tls is None:
        return grpc.insecure_channel(target, list(options.items()))
    if tls.server_name:
        options["grpc.ssl_target_name_override"] = tls.server_name
    credentials = grpc.ssl_channel_credentials(tls.ca, tls.private_key, tls.certificate)
    return grpc.secure_channel(target, credentials, list(options.items()))
