"""Run a split market on this machine, to try it: three NATS servers, and each partition with a standby."""

import argparse
import signal
import time
from contextlib import ExitStack, closing
from pathlib import Path

from venue import resources
from venue.cli.arguments import explained
from venue.errors import VenueError
from venue.market import partitions
from venue.market.calendar import parse_time
from venue.market.contracts_table import read_table
from venue.market.market_file import parse_market
from venue.market.model import Market
from venue.market.sessions_file import parse_port, parse_sessions
from venue.market.textfile import read_text
from venue.server import data_folder
from venue.server.child_process import listen
from venue.server.stores import require_nats
from venue.testing import nats_cluster
from venue.testing.local_cluster import LocalCluster, Role
from venue.text import printable

DEFAULT_DATA = Path("venue-cluster")
_HOST = "127.0.0.1"
_CONSOLE_PORT, _LAST_PORT = 9880, 65535
_MARKET_LINK = "market.link"
_TEND_EVERY_S = 0.05


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--market", type=Path, metavar="FILE", help="default: the data folder's, else the example")
    add("--sessions", type=Path, metavar="FILE", help="default: the data folder's, else the example")
    add("--contracts", type=Path, metavar="FILE", help="a CSV table of the contracts to list")
    add("--data", type=Path, default=DEFAULT_DATA, metavar="DIR", help="for streams and logs (default: %(default)s)")
    add(
        "--port",
        type=explained(parse_port),
        metavar="N",
        help="the first partition's FIX port, and the others follow it; 0 picks free ones (default: 9878)",
    )
    add(
        "--console-port",
        type=explained(lambda text: text if text == "auto" else parse_port(text)),
        metavar="N",
        help=f"the first console's port; 0 turns them off; auto picks free ones (default: {_CONSOLE_PORT})",
    )
    add(
        "--manual-clock",
        type=explained(_checked_time),
        metavar="TIME",
        help="hold each partition's clock at TIME, such as 2027-01-04T10:00:00 (Madrid), until an operator moves it",
    )


def run(args: argparse.Namespace) -> int:
    require_nats()
    servers = nats_cluster.description()
    data: Path = args.data
    if (data / "lock").exists() and not (data / "nats").exists():
        raise VenueError(f"{data} is the data folder of one venue; give the cluster another with --data")
    market_file = args.market or data_folder.linked(data, _MARKET_LINK)
    sessions_file = args.sessions or data_folder.remembered_sessions(data)
    market = _split_market(market_file or resources.EXAMPLE_MARKET)
    if args.contracts:
        read_table(args.contracts, market)
    usual_port = _port_of(sessions_file or resources.EXAMPLE_SESSIONS, market)
    shared = {"--market": market_file, "--sessions": sessions_file, "--contracts": args.contracts}
    shared["--manual-clock"] = args.manual_clock
    options = [f"{name}={value}" for name, value in shared.items() if value]

    signals: set[int] = set()
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda received, _: signals.add(received))
    with ExitStack() as stack:
        stack.enter_context(data_folder.locked(data))
        (data / "nats").mkdir(exist_ok=True)
        (data / data_folder.OF_PARTITIONS).touch()
        ports = _ports(list(market.partitions), usual_port if args.port is None else args.port, args.console_port)
        _say(f"starting three servers of {servers}, and {2 * len(ports)} venues")
        places = nats_cluster.on_loopback(besides=[port for pair in ports.values() for port in pair])
        stack.callback((nats := nats_cluster.Cluster(data / "nats", places)).stop)
        nats.wait_until_formed()
        arguments = {name: [*options, f"--port={fix}", f"--console-port={web}"] for name, (fix, web) in ports.items()}
        cluster = stack.enter_context(closing(LocalCluster(data, nats, arguments, _say)))
        while not signals:
            was_ready = cluster.is_ready
            cluster.tend()
            if cluster.is_ready and not was_ready:
                _remember(data, args.market, args.sessions)
                _describe(cluster, nats, ports, data, market)
            time.sleep(_TEND_EVERY_S)
    _say(f"stopped; the market is kept in {data}")
    return 0


def _checked_time(text: str) -> str:
    parse_time(text)
    return text


def _split_market(path: Path) -> Market:
    market = parse_market(text := read_text(path), str(path))
    if not market.partitions:
        raise VenueError(f"{path} has no `partitions`; add some as in the example market, or use `venue run`")
    partitions.check_split(text, str(path))
    return market


def _port_of(path: Path, market: Market) -> int:
    sessions = parse_sessions(read_text(path), market, str(path))
    if sessions.host != _HOST:
        raise VenueError(f"a local cluster is served on loopback only; set SocketAcceptHost={_HOST} in {path}")
    return sessions.ports[0]


def _ports(names: list[str], first: int, first_console: int | str | None) -> dict[str, tuple[int, int]]:
    """Each partition's FIX port and console port. They are chosen here, since a standby must have its primary's."""
    count = len(names)
    fix = _run_of(first, count, "--port") if first else []
    if first_console is None:
        is_clear = set(fix).isdisjoint(range(_CONSOLE_PORT, _CONSOLE_PORT + count))
        first_console = _CONSOLE_PORT if is_clear else first + count
    if isinstance(first_console, str):
        consoles = nats_cluster.free_ports(count, besides=fix)
    else:
        consoles = _run_of(first_console, count, "--console-port") if first_console else [0] * count
    if both := set(fix) & set(consoles):
        raise VenueError(f"port {min(both)} would be both a FIX port and a console's; choose another --console-port")
    fix = fix or nats_cluster.free_ports(count, besides=consoles)
    return dict(zip(names, zip(fix, consoles, strict=True), strict=True))


def _run_of(first: int, count: int, option: str) -> list[int]:
    cure = f"choose another {option}, the first of {count} free ports in a row"
    if first + count - 1 > _LAST_PORT:
        raise VenueError(f"there is no port above {_LAST_PORT}; {cure}")
    for port in range(first, first + count):
        try:
            listen(_HOST, port).close()
        except VenueError as error:
            raise VenueError(f"{error}; {cure}") from None
    return list(range(first, first + count))


def _remember(data: Path, market: Path | None, sessions: Path | None) -> None:
    if market:
        data_folder.link(data, _MARKET_LINK, market)
    if sessions:
        data_folder.remember_sessions(data, sessions)


def _describe(
    cluster: LocalCluster, nats: nats_cluster.Cluster, ports: dict[str, tuple[int, int]], data: Path, market: Market
) -> None:
    _say(f"journal: {cluster.url}")
    _say(f"NATS servers: processes {', '.join(str(server.pid) for server in nats.servers)}")
    for name, (fix, console) in ports.items():
        words = [f"FIX on {_HOST}:{fix}", *([f"console on http://{_HOST}:{console}"] if console else [])]
        words += [f"{role} process {cluster.pid(name, role)}" for role in (Role.PRIMARY, Role.STANDBY)]
        _say(f"partition {name}: {', '.join(words)}")
    names = list(ports)
    first, last = (f"venue ctl --port {ports[name][0]}" for name in (names[0], names[-1]))
    trials = {f"{first} partitions": "where each underlying trades"}
    for member in list(market.members)[:1]:
        trials[f"{first} kill {member}"] = "sent to one partition, it reaches all"
        trials[f"{last} reinstate {member}"] = "any of them will do"
    trials[f"kill -9 {cluster.pid(names[0], Role.PRIMARY)}"] = "its standby takes over, on the same ports"
    _say("Try, in another terminal:")
    for command, effect in trials.items():
        _say(f"  {command:{max(map(len, trials))}}  # {effect}")
    _say(f"ready: the logs are in {data}, and Ctrl-C stops everything")


def _say(line: str) -> None:
    print(printable(line), flush=True)
