import pytest
import quickfix

from venue.cli.main import main
from venue.fix.wire import frame

HEADER = "49=VENUE|56=M|34=2|52=20270104-09:00:00|"
PARTIES = "453=1|448=C|447=P|452=122|2376=24|"
FILL = f"37=1|17=T1B|150=2|39=2|55=F|54=1|151=0|14=1|6=1|527=1|851=2|2362=7|2964=1|{PARTIES}"


@pytest.mark.parametrize(
    ("version", "begin", "more"),
    [("FIX.4.2", "FIX.4.2", "20=0|"), ("4.4", "FIX.4.4", ""), ("FIX.5.0SP2", "FIXT.1.1", "")],
)
def test_quickfix_takes_the_venues_messages_and_the_standards(version, begin, more, tmp_path):
    assert main(["dictionary", version, "--out", str(tmp_path)]) == 0
    loaded = [quickfix.DataDictionary(str(path)) for path in sorted(tmp_path.iterdir(), reverse=True)]
    transport, application = loaded[0], loaded[-1]
    fill = FILL if more else FILL.replace("150=2", "150=F")
    for kind, body in (("UB", "11=a|20001=Y|58=done|"), ("8", fill + more), ("B", "148=x|33=1|58=y|149=z|")):
        text = frame(begin, f"35={kind}|{HEADER}{body}".replace("|", "\x01").encode()).decode()
        quickfix.DataDictionary.validate(quickfix.Message(text, transport, application, True), transport, application)
    assert application.isMsgType("E") and not application.isField(20099)


def test_an_unknown_version_is_named(capsys):
    assert main(["dictionary", "FIX.4.3"]) == 1
    assert "FIX.4.3 is none of" in capsys.readouterr().err
