"""Make completion for bash and zsh from the options that the applets of the built file declare.

usage: completion.py ZIPAPP FOLDER
"""

from __future__ import annotations

import sys
from importlib import import_module
from pathlib import Path

OWN_OPTIONS = "--help --version --list --engine --install"
# Both shells get the same function. It sets `offers` to the words that may come next, and
# `takes_files`, from the words so far.
OFFERS = """\
_dcbox_offers() {
    local applet=${1##*/} word previous= joins=
    shift
    [ "$applet" = dcbox ] && applet=
    for word in "$@"; do
        case $applet:$word in
        :* | pipe:*) applet=$word ;;
        *:::) [ -n "$joins" ] && applet=pipe ;;
        esac
        [ "$applet" = pipe ] && joins=yes
        previous=$word
    done
    offers= takes_files=
    case $applet:$previous in
    :*) offers='{applets} {own_options}' ;;
    pipe:*) offers='{stages}' ;;
    --install:--install) takes_files=yes ;;
    --install:*) offers='{applets}' ;;
{cases}    esac
}
"""
BASH = """\
# Completion for dcbox in bash.

{offers}
_dcbox() {
    local offers takes_files words current=${COMP_WORDS[COMP_CWORD]}
    read -ra words <<<"${COMP_LINE:0:COMP_POINT-${#current}}"  # since bash parts words at colons
    _dcbox_offers "${words[@]}"
    COMPREPLY=()
    if [ -z "$takes_files" ] || [[ $current == -* ]]; then
        COMPREPLY=($(compgen -W "$offers" -- "$current"))
    fi
}

complete -o default -F _dcbox {commands}
"""
ZSH = """\
#compdef {commands}

{offers}
local offers takes_files
_dcbox_offers "${(@)words[1,CURRENT-1]}"
if [[ -z $takes_files || $PREFIX == -* ]]; then
    compadd -- ${=offers}
else
    _files
fi
"""


def cases(applet: str, options: dict[bytes, str]) -> str:
    """Give an applet's arms: one for each option that takes a value, and one for anywhere else."""
    arms = []
    for option, value in options.items():
        if value:
            choices = [word for word in value.split("|") if "|" in value and not word.isupper()]
            action = "takes_files=yes" if value == "FILE" else f"offers='{' '.join(choices)}'"
            arms.append(f"{applet}:{option.decode()}) {action}")
    names = b" ".join([*options, b"--help"]).decode()
    arms.append(f"{applet}:*) offers='{names}' takes_files=yes")
    return "".join(f"    {arm} ;;\n" for arm in arms)


def filled(template: str, **parts: str) -> str:
    for name, text in parts.items():
        template = template.replace(f"{{{name}}}", text)
    return template


def write_scripts(folder: Path) -> None:
    table = import_module("dcbox.multicall.applets")
    stages = [name for name in table.APPLETS if name != "pipe"]
    offers = filled(
        OFFERS,
        applets=" ".join(table.APPLETS),
        stages=" ".join(stages),
        own_options=OWN_OPTIONS,
        cases="".join(cases(x, getattr(table.module_of(x), "OPTIONS", {})) for x in stages),
    )
    # The Silver Searcher has its own completion for `ag`.
    commands = " ".join(["dcbox", *(name for name in table.APPLETS if name != "ag")])
    folder.mkdir(parents=True, exist_ok=True)
    for name, template in ("dcbox.bash", BASH), ("_dcbox", ZSH):
        (folder / name).write_text(filled(template, offers=offers, commands=commands))


if __name__ == "__main__":
    sys.path.insert(0, sys.argv[1])
    write_scripts(Path(sys.argv[2]))
