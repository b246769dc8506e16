"""Any bytes as a query give a result or a one-line error."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from harness import assert_one_line, in_process

REGEX_PIECES = [*"ab.*+?|()[]^$\\-{}\n", "[:alpha:]", "é"]
PIECES = {
    "match": REGEX_PIECES,
    "filter": ["$1", "$", "0", "-", "7", '"', "\\", "==", "<", "=", "&&", "||", *"!() a'\n."],
}


@pytest.mark.parametrize("applet", PIECES)
@given(data=st.data())
def test_a_result_or_one_line(applet, data):
    likely = st.lists(st.sampled_from(PIECES[applet]), max_size=10).map("".join).map(str.encode)
    query = data.draw(likely | st.binary(max_size=12).filter(lambda query: 0 not in query))
    result = in_process(applet, "--", query, stdin="ab\t7\n\n")
    if result.status == 2:
        assert_one_line(result, f"{applet}: ")
        assert b" at byte " in result.err
    else:
        assert (result.status, result.err) == (0 if result.out else 1, b"")
