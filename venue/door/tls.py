"""The server's TLS settings."""

import ssl
from typing import Any

from venue.door.link import Tls
from venue.errors import VenueError


def context(tls: Tls) -> ssl.SSLContext:
    server = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    server.minimum_version = ssl.TLSVersion.TLSv1_2
    server.options |= ssl.OP_NO_RENEGOTIATION
    try:
        # With no password given, OpenSSL would ask the terminal for that of an encrypted key.
        server.load_cert_chain(tls.certificate, tls.key, password="")
    except (OSError, ValueError) as error:
        raise VenueError(
            f"cannot use TLS certificate {tls.certificate} with key {tls.key}"
            f" (they must be a matching pair in PEM, the key unencrypted): {error}"
        ) from None
    if tls.client_authority:
        try:
            server.load_verify_locations(tls.client_authority)
        except (OSError, ValueError) as error:
            raise VenueError(f"cannot use TLS client authority {tls.client_authority}: {error}") from None
        server.verify_mode = ssl.CERT_REQUIRED
    return server


def common_names(certificate: dict[str, Any]) -> list[str]:
    return [value for part in certificate.get("subject", ()) for name, value in part if name == "commonName"]
