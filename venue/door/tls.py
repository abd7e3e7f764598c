"""The server's TLS settings."""

import os
import ssl
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from msgspec.structs import replace

from venue.door.link import Tls
from venue.errors import VenueError


def read(tls: Tls) -> Tls:
    """Checks the files and keeps their contents, so that a door started later does not meet a half-made edit."""
    context(tls)
    try:
        contents = {path: Path(path).read_bytes() for path in (tls.certificate, tls.key, tls.client_authority) if path}
    except OSError as error:
        raise VenueError(f"{error.filename}: {error.strerror}") from None
    context(kept := replace(tls, contents=contents))
    return kept


def context(tls: Tls) -> ssl.SSLContext:
    with ExitStack() as files:
        paths = {}
        for path, content in tls.contents.items():  # ssl loads a key only from a file
            file = files.enter_context(open(os.memfd_create("tls"), "wb", buffering=0))
            file.write(content)
            paths[path] = f"/proc/self/fd/{file.fileno()}"
        return _context(tls, lambda path: paths.get(path, path))


def _context(tls: Tls, locate: Callable[[str], str]) -> ssl.SSLContext:
    server = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    server.minimum_version = ssl.TLSVersion.TLSv1_2
    server.options |= ssl.OP_NO_RENEGOTIATION
    try:
        # With no password given, OpenSSL would ask the terminal for that of an encrypted key.
        server.load_cert_chain(locate(tls.certificate), locate(tls.key), password="")
    except (OSError, ValueError) as error:
        raise VenueError(
            f"cannot use TLS certificate {tls.certificate} with key {tls.key}"
            f" (they must be a matching pair in PEM, the key unencrypted): {error}"
        ) from None
    if tls.client_authority:
        try:
            server.load_verify_locations(locate(tls.client_authority))
        except (OSError, ValueError) as error:
            raise VenueError(f"cannot use TLS client authority {tls.client_authority}: {error}") from None
        server.verify_mode = ssl.CERT_REQUIRED
    return server


def common_names(certificate: dict[str, Any]) -> list[str]:
    return [value for part in certificate.get("subject", ()) for name, value in part if name == "commonName"]
