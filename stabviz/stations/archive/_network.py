"""Faults in a computer's own network settings, which look like an archive that is down."""

from __future__ import annotations

import os

import requests
from requests.utils import get_environ_proxies, select_proxy

_BUNDLE_SETTINGS = ("REQUESTS_CA_BUNDLE", "CURL_CA_BUNDLE")
"""In the order in which requests reads them."""


def fault(error: Exception, address: str) -> tuple[str, str] | None:
    """Give the cause and the remedy, if a proxy or the certificates are why a request failed."""
    if isinstance(error, requests.exceptions.SSLError) or "certificate bundle" in str(error):
        return _certificate_fault(error)
    try:
        proxy = select_proxy(address, get_environ_proxies(address))
    except ValueError:  # the address itself is at fault
        return None
    return _proxy_fault(error, proxy) if proxy else None


def _certificate_fault(error: Exception) -> tuple[str, str]:
    setting = next((name for name in _BUNDLE_SETTINGS if os.environ.get(name)), None)
    bundle = f"The certificate bundle that {setting} names" if setting else "Python's certificate bundle"
    renew = f"Unset {setting}, or point it at a current bundle" if setting else "Run `pip install --upgrade certifi`"
    if not isinstance(error, requests.exceptions.SSLError):
        return f"{bundle} does not exist", renew
    if "CERTIFICATE_VERIFY_FAILED" in str(error):
        cause = f"{bundle} does not vouch for the archive and may be out of date"
        return cause, f"{renew}. If this network has a sign-in page, sign in"
    if "X509" in str(error) or "PEM" in str(error):
        return f"{bundle} cannot be read", renew
    return "No secure connection to the archive could be made", "If this network has a sign-in page, sign in"


def _proxy_fault(error: Exception, proxy: str) -> tuple[str, str]:
    # The proxy's address may hold a password, so only the setting is named.
    settings = [name for name, value in os.environ.items() if name.lower().endswith("_proxy") and value == proxy]
    where = " and ".join(sorted(settings)) or "the system's settings"
    kind = "SOCKS proxy" if proxy.lower().startswith("socks") else "proxy"
    if "Missing dependencies for SOCKS" in str(error):
        return f"The SOCKS proxy in {where} needs the package PySocks", "Run `pip install pysocks`, or unset the proxy"
    return f"The archive cannot be reached through the {kind} in {where}", "Check the proxy, or unset it"
