"""A proxy or a certificate bundle that stops a download is named. Every address here is on loopback."""

import datetime as dt
import os
import ssl
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from requests.exceptions import InvalidSchema

import stabviz as sv
from tests.helpers.archive import unreachable


@pytest.fixture(autouse=True)
def no_settings(monkeypatch):
    for name in list(os.environ):
        if name.lower().endswith(("_proxy", "_ca_bundle")):
            monkeypatch.delenv(name)


def refusal():
    with pytest.raises(sv.StationError, match=r"OIII.*upload") as raised:
        sv.download("OIII", hours=3)
    return str(raised.value)


@pytest.mark.parametrize(("scheme", "words"), [("socks5", "SOCKS proxy in"), ("http", "the proxy in")])
def test_a_dead_proxy_is_named_but_not_its_password(monkeypatch, scheme, words):
    with unreachable() as address:
        monkeypatch.setenv("ALL_PROXY", address.replace("http://", f"{scheme}://me:secret@"))
        said = refusal()
    assert f"{words} ALL_PROXY" in said and "secret" not in said


def test_a_socks_proxy_without_its_package_names_the_package(monkeypatch):
    def absent(*arguments, **keywords):  # as requests has it where PySocks is not installed
        raise InvalidSchema("Missing dependencies for SOCKS support.")

    monkeypatch.setattr("requests.adapters.SOCKSProxyManager", absent)
    with unreachable() as address:
        monkeypatch.setenv("ALL_PROXY", address.replace("http", "socks5"))
        said = refusal()
    assert "pip install pysocks" in said and "STABVIZ_ARCHIVE" not in said


@pytest.fixture
def unknown_certificate(tmp_path, monkeypatch):
    """Stand in for the archive with a certificate for which no bundle vouches."""
    key = ec.generate_private_key(ec.SECP256R1())
    name = x509.Name.from_rfc4514_string("CN=localhost")
    builder = x509.CertificateBuilder(name, name, key.public_key(), 1, dt.datetime(2020, 1, 1), dt.datetime(2099, 1, 1))
    pem = serialization.Encoding.PEM
    private = key.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    (tmp_path / "server.pem").write_bytes(private + builder.sign(key, hashes.SHA256()).public_bytes(pem))
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(tmp_path / "server.pem")
    with HTTPServer(("127.0.0.1", 0), BaseHTTPRequestHandler) as server:
        server.socket = context.wrap_socket(server.socket, server_side=True)
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        monkeypatch.setenv("STABVIZ_ARCHIVE", f"https://127.0.0.1:{server.server_port}/")
        yield
        server.shutdown()


def test_a_bundle_that_is_stale_absent_or_damaged_is_named(unknown_certificate, monkeypatch, tmp_path):
    assert "upgrade certifi" in refusal()
    monkeypatch.setenv("REQUESTS_CA_BUNDLE", str(tmp_path / "old.pem"))
    assert "REQUESTS_CA_BUNDLE names does not exist" in refusal()
    (tmp_path / "old.pem").write_text("nothing")
    assert "REQUESTS_CA_BUNDLE names cannot be read" in refusal()
