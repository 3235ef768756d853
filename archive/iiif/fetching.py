"""Downloads from other libraries, with time-outs, retries, limits and a guard on addresses."""

from __future__ import annotations

import ipaddress
import socket
import time
from collections.abc import Callable
from pathlib import Path

import httpx
from django.conf import settings

from processing.messages import Refusal, gettext_noop
from processing.sources.limits import check_bytes

SILENCE_SECONDS = 60  # image servers take their time over a full-size picture
WHOLE_FILE_SECONDS = 900
PAUSES = (1.0, 5.0, None)  # after each try
MOST_REDIRECTS = 5
_WORTH_ANOTHER_TRY = (408, 429, 500, 502, 503, 504)
# IPv6 addresses that a gateway turns into the IPv4 address in their last four bytes.
_CARRIERS = [ipaddress.ip_network(each) for each in ("::/96", "::ffff:0:0/96", "64:ff9b::/96")]


class _Declined(Exception):
    """The other server answered, but not with the file."""

    def __init__(self, status: int) -> None:
        self.status = status


def is_public(address: str) -> bool:
    ip = ipaddress.ip_address(address)
    if isinstance(ip, ipaddress.IPv6Address):
        if ip.is_site_local:
            return False
        if any(ip in carrier for carrier in _CARRIERS):
            ip = ipaddress.IPv4Address(ip.packed[-4:])
        elif ip.sixtofour:
            ip = ip.sixtofour
    return ip.is_global and not ip.is_multicast


def web_address(text: str) -> httpx.URL:
    try:
        url = httpx.URL(text)
        if url.scheme in ("http", "https") and url.host and 0 < (url.port or 80) < 2**16:
            return url
    except (httpx.InvalidURL, UnicodeError):
        pass
    raise Refusal(gettext_noop("This is not a web address that starts with http:// or https://."))


def download(address: str, target: Path, most_bytes: int, alive: Callable[[], object]) -> None:
    """Raises `Refusal` with the cause. `alive` is called often, and may raise to give up."""
    for pause in PAUSES:
        try:
            return _follow(web_address(address), target, most_bytes, alive)
        except (_Declined, httpx.RequestError) as error:
            is_final = isinstance(error, _Declined) and error.status not in _WORTH_ANOTHER_TRY
            if pause is None or is_final:
                raise _failed(error) from error
            time.sleep(pause)
            alive()


def _failed(error: Exception) -> Refusal:
    if isinstance(error, _Declined):
        return Refusal(
            gettext_noop("The other server would not give this file (HTTP %(status)s)."),
            {"status": error.status},
        )
    if isinstance(error, httpx.TimeoutException):
        return Refusal(gettext_noop("The other server did not answer in time."))
    return Refusal(gettext_noop("The other server could not be reached, or broke off."))


def _follow(url: httpx.URL, target: Path, most_bytes: int, alive: Callable[[], object]) -> None:
    deadline = time.monotonic() + WHOLE_FILE_SECONDS
    for _ in range(MOST_REDIRECTS + 1):
        # A proxy named in the environment would resolve the host again, out of the guard's sight.
        with httpx.Client(timeout=SILENCE_SECONDS, trust_env=False) as client:
            response = _open(client, url)
            if response.has_redirect_location:
                url = web_address(str(url.join(response.headers["Location"])))
                continue
            if response.status_code != 200:
                raise _Declined(response.status_code)
            with target.open("wb") as file:
                for chunk in response.iter_bytes():
                    check_bytes(file.tell() + len(chunk), most_bytes)
                    if time.monotonic() > deadline:
                        raise _failed(httpx.ReadTimeout(""))
                    file.write(chunk)
                    alive()
            return
    raise Refusal(gettext_noop("The other server redirects too many times."))


def _open(client: httpx.Client, url: httpx.URL) -> httpx.Response:
    """Connect to the very addresses that were checked: a second look-up could give others."""
    host = url.raw_host.decode("ascii")
    *first, last = (
        client.build_request(
            "GET",
            url.copy_with(host=address),
            headers={"Host": url.netloc.decode("ascii"), "User-Agent": "Stroka (IIIF import)"},
            extensions={"sni_hostname": host},
        )
        for address in _allowed_addresses(host)
    )
    for request in first:
        try:
            return client.send(request, stream=True)
        except (httpx.ConnectError, httpx.ConnectTimeout):
            continue
    return client.send(last, stream=True)


def _allowed_addresses(host: str) -> list[str]:
    try:
        found = socket.getaddrinfo(host, None, type=socket.SOCK_STREAM)
    except (OSError, UnicodeError) as error:
        raise httpx.ConnectError(host) from error
    addresses = list(dict.fromkeys(str(each[4][0]) for each in found))
    if not settings.IIIF_ALLOW_PRIVATE and not all(map(is_public, addresses)):
        raise Refusal(
            gettext_noop(
                "%(host)s is a private address. "
                "The admin can allow those with STROKA_IIIF_ALLOW_PRIVATE."
            ),
            {"host": host},
        )
    return addresses[:3]
