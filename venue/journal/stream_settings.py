"""What a JetStream stream and its servers must be like to hold a journal. Each fault names its cure."""

from typing import Any

REPLICAS = 3
PART_BYTES = 512 << 10
_MESSAGE_BYTES = PART_BYTES + 1024  # with its headers

_DROPS = "so NATS would drop old records or refuse new ones"
_FOREIGN = "so it holds messages that no venue wrote there"
# Settings that must be absent, zero or -1, with the harm that they do and their cure.
_FORBIDDEN = {
    "max_age": (_DROPS, "set it to 0, and use --retain"),
    "max_msgs": (_DROPS, "set it to -1, and use --retain"),
    "max_bytes": (_DROPS, "set it to -1, and use --retain"),
    "max_msgs_per_subject": (_DROPS, "set it to -1, and use --retain"),
    "allow_rollup_hdrs": ("so one message could erase all the others", "turn it off"),
    "allow_msg_ttl": ("so messages could expire", "use a new stream"),
    "subject_delete_marker_ttl": (_FOREIGN, "use a new stream"),
    "allow_msg_schedules": (_FOREIGN, "use a new stream"),
    "allow_msg_counter": ("so it takes nothing but counters", "use a new stream"),
    "sources": (_FOREIGN, "use a stream with no sources"),
    "mirror": ("so it is a copy that may be behind and takes no writes", "name the stream that it mirrors"),
    "sealed": ("so it takes no writes", "copy it with `venue export`, and run from the files"),
    "first_seq": ("so its first messages would seem to be missing", "use a new stream"),
    "no_ack": ("so no write would be confirmed", "turn it off"),
    "subject_transform": ("so messages would be stored under other names", "remove it"),
}
# Settings that have one safe value, which is also NATS's default.
_REQUIRED = {
    "storage": ("file", "so a restart of the servers would lose it", "use a new stream"),
    "retention": ("limits", "so messages would go once read, or at once", "use a new stream"),
    "persist_mode": ("default", "so writes would be confirmed before they are stored", "use a new stream"),
}


def wanted(name: str) -> dict[str, object]:
    return {"name": name, "subjects": [f"{name}.*"], "num_replicas": REPLICAS, "storage": "file", "retention": "limits"}


def faults_of_stream(config: dict[str, Any], will_remove: bool = False) -> list[str]:
    faults = [
        f"{name} is set, {harm}; {cure}"
        for name, (harm, cure) in _FORBIDDEN.items()
        if config.get(name) and config[name] != -1
    ]
    faults += [
        f"{name} is {config[name]} and not {safe}, {harm}; {cure}"
        for name, (safe, harm, cure) in _REQUIRED.items()
        if config.get(name, safe) != safe
    ]
    if (replicas := config.get("num_replicas", 1)) < REPLICAS:
        faults.append(f"num_replicas is {replicas}, so it would not outlast the loss of a server; set it to {REPLICAS}")
    if config.get("subjects") != [subjects := f"{config['name']}.*"] and not config.get("mirror"):
        faults.append(f"subjects is not just {subjects}, so it would miss records or store others; set it to that")
    if 0 < (largest := config.get("max_msg_size", -1)) < _MESSAGE_BYTES:
        faults.append(f"max_msg_size is {largest}, and a message can have {_MESSAGE_BYTES} bytes; set it to -1")
    if will_remove and config.get("deny_purge"):
        faults.append("deny_purge is set, so nothing can be removed; leave out --retain")
    return faults


def faults_of_server(max_payload: int) -> list[str]:
    if max_payload >= _MESSAGE_BYTES:
        return []
    return [f"a server's max_payload is {max_payload}, and a message can have {_MESSAGE_BYTES} bytes; set it to 1MB"]


def warning_for_version(major: int, minor: int) -> str:
    if (major, minor) >= (2, 10):
        return ""
    return (
        f"NATS {major}.{minor} cannot sync each write, so a power cut of two servers can lose acknowledged orders."
        " A real market needs 2.10 or later, with `sync_interval: always`"
    )
