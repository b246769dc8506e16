"""Any bytes as a query give a result or a one-line error."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dcbox.multicall.applets import APPLETS

from harness import Note, assert_one_line, in_process

REGEX_PIECES = [*"ab.*+?|()[]^$\\-{}\n", "[:alpha:]", "é"]
PIECES = {
    "match": REGEX_PIECES,
    "ag": REGEX_PIECES,
    "spans": REGEX_PIECES,
    "lexmatch": [
        *REGEX_PIECES,
        *'""""(),,_x ',
        " as ",
        "(?i:",
        "{2",
        "\\u{",
        "\\x4",
        '("a"',
        ",_)",
    ],
    "filter": ["$1", "$", "0", "-", "7", '"', "\\", "==", "<", "=", "&&", "||", *"!() a'\n."],
}


@pytest.mark.parametrize("applet", PIECES)
@given(data=st.data())
def test_a_result_or_one_line(applet, data):
    likely = st.lists(st.sampled_from(PIECES[applet]), max_size=10).map("".join).map(str.encode)
    query = data.draw(likely | st.binary(max_size=12).filter(lambda query: 0 not in query))
    if applet == "lexmatch" and data.draw(st.booleans()):
        query = b'"%s"' % query
    result = in_process(applet, *[] if applet == "ag" else ["--"], query, stdin="ab\t7\n\n")
    if result.status > 1:
        assert_one_line(result, f"{applet}: ", APPLETS[applet].failure)
        assert b" at byte " in result.err
    else:
        assert result.status == (0 if result.out else 1)
        assert result.err in (b"", Note("standard input: "))
