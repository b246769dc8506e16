"""Arguments are bytes in locales whose encoding Python cannot undo."""

import subprocess
import sys

import pytest

from harness import STATIC, ZIPAPP, execute, require


@pytest.mark.parametrize("program", [ZIPAPP, STATIC], ids=["zipapp", "static"])
@pytest.mark.parametrize(
    ("language", "charset", "word", "other"),
    [
        ("ja_JP", "EUC-JP", "日本".encode(), b"x"),
        ("ja_JP", "EUC-JP", "日本".encode("euc_jp"), b"x"),
        ("zh_TW", "BIG5", b"\xa2\xcc", b"\xa4\x51"),  # both decode to one character
        ("de_DE", "ISO-8859-1", b"\xe4\x80\xff", b"x"),
    ],
)
def test_a_pattern_and_a_file_name(program, language, charset, word, other, tmp_path):
    require("localedef")
    subprocess.run(["localedef", "-i", language, "-f", charset, "./legacy"], check=True)
    env = {"LOCPATH": str(tmp_path), "LC_ALL": "legacy"}
    probe = [sys.executable, "-c", "import sys; print(sys.getfilesystemencoding())"]
    assert execute(probe, env=env).out in (b"euc_jp\n", b"big5\n", b"iso8859-1\n")
    with open(word, "wb") as file:
        file.write(other + b"\n" + word + b"\n")
    assert execute([program, "match", word, word], env=env) == (word + b"\n", b"", 0)
    assert execute([program, "ag", "", word], env=env).out.endswith(b"%s:%s\n" % (word, word))
