"""`ask` and `rows` on each layer of a log. In an answer, ` / ` parts rows and `|` parts values."""

import json

from harness import Case, Note, joined

T = "2025-03-14 09:01:17"
Z = "2025-03-14T09:01:17Z"
UTC = f"{T}+00:00"  # as `ask` prints Z
NANO = "2025-03-14T09:00:00.000000001Z"
A = "192.0.2.1 - - [14/Mar/2025:09:01:17 +0000]"
GET = f'{A} "GET / HTTP/1.1" 200 5'
SYSLOG = "Mar 14 09:01:17"
BALANCER = f'https {Z} app/lb 192.0.2.1:5 200 "GET / HTTP/1.1" "Mozilla/5.0 (X11; Linux)"'
IIS = "#Version: 1.0\n#Fields: date time s-ip time-taken\n2025-03-14 09:01:17 10.0.0.1 15"
INGRESS = '"-" "c" 91 0.250 [shop-web-80] [] 10.0.0.2:80 5 0.249 200 a1'
JAVA = "a.OuterException: x\n\tat a.B.c(B.java:7)\nCaused by: a.RootError: y\n\t... 1 more"
PYTHON = 'Traceback (most recent call last):\n  File "a.py", line 7\nKeyError: 1'


def _case(argv, lines, answer, note):
    out = joined(answer.replace("|", "\t").split(" / "))
    return Case(argv, f"{lines}\n", out, note and Note(note))


def ask(fields, lines, answer, *options, note=""):
    argv = ["ask", f"--show={fields}", "--as=tsv", "--no-heading", *options]
    return _case(argv, lines, answer, note)


def rows(fields, lines, answer, *options, note=""):
    return _case(["rows", f"--columns={fields}", *options], lines, answer, note)


def both(fields, lines, answer, note=""):
    return [ask(fields, lines, answer, note=note), rows(fields, lines, answer, note=note)]


def has_time(line):
    return [ask("time", line, T), rows("time:time", line, T)]


def docker(text, stream="stdout"):
    return json.dumps({"log": text, "stream": stream, "time": Z}, separators=",:")


def journal(message, **keys):
    return json.dumps({"__REALTIME_TIMESTAMP": "1741942877000000", **keys, "MESSAGE": message})


def in_file(name, line, field, value):
    argv = ["ask", name, f"--show={field}", "--as=tsv", "--no-heading"]
    return Case(argv, out=f"{value}\n", files={name: f"{line}\n"})


WRAPPERS = [
    *both("message", f"{Z} stdout P first ha\n{Z} stdout F lf", "first half"),
    ask(
        "stream,time,line",
        f"{Z} stdout P a\n{Z} stderr P b\n{Z} stdout F c\n{Z} stderr F d",
        f"stdout|{UTC}|ac / stderr|{UTC}|bd",
    ),
    ask("level,message", f"{Z} stdout P WARN 2025-\n{Z} stdout F 03-14 09:01:17 a", "WARN|a"),
    ask("line", f"{Z} stdout F a\n{Z} stdout P never ends", "a / never ends"),
    ask("source,time,level,message", f"web-1  | {T} ERROR down", f"web-1|{T}|ERROR|down"),
    ask("source,message", f"[pod/web-7d4b9/app] {T} ERROR down", "web-7d4b9|down"),
    ask("source,message", f"web-7d4b9 app {T} ERROR down", "web-7d4b9|down"),
    ask("source,message", f"prod web-7d4b9 app {T} ERROR down", "web-7d4b9|down"),
    ask("time,line", f"web-1  | {NANO} up", "2025-03-14 09:00:00.000000001+00:00|up"),
    ask("time,line", f"web-1  | {NANO} {Z} up", f"{UTC}|{Z} up"),
    in_file("web-7d4b9_prod_app-0123456789abcdef.log", f"{Z} stdout F up", "source", "web-7d4b9"),
]

HEADS = [
    *has_time(f"ERROR {T} disk full"),
    rows("time:time", f"<34>1 {Z} web sshd 71 - - refused", T),
    *has_time(f"web-1  | {T} ERROR down"),
    rows("time:time", "71:M 14 Mar 2025 09:01:17.100 # full", f"{T}.100"),
    ask("time,level,message", "71:M 14 Mar 2025 09:01:17.100 # full", f"{T}.1|WARN|full"),
    *has_time("[GIN] 2025/03/14 - 09:01:17 | 500"),
    *has_time("2025/03/14 - 09:01:17 down"),
    *has_time("2025-03-14\t09:01:17 down"),
    *has_time("2025-03-14\t09:01:17\tINFO\tup"),
    *has_time("[09:01:17 14/03/2025] down"),
    *has_time("09:01:17, 2025-03-14 down"),
    *has_time("09:01:17 14.03.2025 down"),
    ask("time,level,message", "####<Mar 14, 2025 9:01:17 AM UTC> <Error> a", f"{UTC}|ERROR|a"),
    ask("time,message", f"<{T}> down", f"{T}|down"),
    *has_time(f"{T} INFO done time=1741000000 n=1"),
    *has_time(f"{T} INFO due at 2020-01-01 00:00:00"),
    ask("time", f"{T}.100 -03 [71] LOG:  ready", f"{T}.1-03:00"),
    rows("time:time", f"{T}.100 -03 [71] LOG:  ready", "2025-03-14 12:01:17.100"),
    ask("time", f"{T} GMT+02:00 ready", f"{T}+02:00"),
    rows("time:time", f"{T} GMT+02:00 ready", "2025-03-14 07:01:17"),
    rows("time,host", f"{SYSLOG} 1042-kiosk sshd[7]: refused", f"{SYSLOG}|1042-kiosk"),
    ask("host", f"{SYSLOG} 1042-kiosk sshd[7]: a", "1042-kiosk", "--where=time > 2020-01-01"),
    rows("time", f"*{SYSLOG}.100: %LINK-3-UPDOWN: down", f"{SYSLOG}.100"),
    ask(
        "time,level,host,program,pid,message",
        f"<34>1 {Z} web sshd 71 - - refused",
        f"{UTC}|FATAL|web|sshd|71|refused",
    ),
    ask("host,program,message", f'1 {Z} web sshd 71 ID [a b="c"] refused', "web|sshd|refused"),
    ask("host,program,pid,message", f"{SYSLOG} web sshd[7]: refused", "web|sshd|7|refused"),
    ask("level,host,program", f"<12>{SYSLOG} web cron: late", "WARN|web|cron"),
    ask("level,host,program", f"{SYSLOG} web daemon.err cron[7]: late", "ERROR|web|cron"),
    ask("level,host,program", f"{SYSLOG} <auth.info> web sshd[7]: an error: x", "INFO|web|sshd"),
    ask("level,program", "Fri Mar 14 09:01:17 2025 local0.warn cron[7]: late", "WARN|cron"),
    ask("host", f"{SYSLOG} shop.info cron[7]: late", "shop.info"),
    ask("level,message", "W0314 09:01:17.100000      71 a.go:7] late", "WARN|late"),
    *both("level", f"{T} - a.b - ERROR - down\n{T} - root - INFO - up", "ERROR / INFO"),
    ask("message", f"<34>1 {Z} web sshd 71 - - \ufeffrefused", "refused"),
    ask("level,message", f"{T} W/Net( 71): down", "WARN|Net( 71): down"),
    ask("time", "  41:20250314:090117.123 up\n  42:20250314:090117.123 up", f"{T}.123 / {T}.123"),
    ask("message", f"[UTC {T}] error : down", "down"),
    ask("message", f"{T}:ERROR:db:disk is full", "db:disk is full"),
    *both(
        "program",
        f"{SYSLOG} h sshd[7]: message repeated 5 times: [ Failed password]",
        "sshd",
        note="line 1 says that a message was repeated, and each such line counts only once",
    ),
]

LEVELS = {
    f"[{T}] production.ERROR: down": "ERROR",
    "03-14 09:01:17.100  1702  2395 E Net: down": "ERROR",
    f"{T} UTC [71] LOG:  statement: RAISE ERROR": "INFO",
    f"{T} UTC [71]: user=a,db=b LOG:  statement: RAISE ERROR": "INFO",
    f"{T} 0 [Note] statement: RAISE ERROR": "NOTICE",
    f"{T} INFO an ERROR was expected": "INFO",
    f"{T} the disk said ERROR today": "ERROR",
    f"[{T}] [ warn] late": "WARN",
    f"[{T}] [rewrite:trace3] tried": "TRACE",
    f"[{T}] [Server thread/INFO] an ERROR": "INFO",
    f"[{T}: INFO/Main] an ERROR": "INFO",
    f"{T} [ 41 ] {{}} <Information> up": "INFO",
    f"{T} system,error,critical login failure": "ERROR",
    f"{T} E! down": "ERROR",
    f"{T} W | slow": "WARN",
    f"{T} I am in ERROR": "ERROR",
    f"<W>{T} late": "WARN",
    f"{T} fw : %ASA-6-302013: no ERROR": "INFO",
}

BODIES = [
    *both("msg,n", "level=info msg='two words' n=1", "two words|1"),
    *both("msg,n", 'level=error msg="one\ntwo" n=1', "one\\ntwo|1"),
    *both("a b", 'level=INFO "a b"=1', "1"),
    *both("pod", 'I0314 09:01:17.100000 1 a.go:7] "retry with pod=old" pod="new"', "new"),
    ask("time,level,message", f"t={Z} lvl=eror msg=down", f"{UTC}|ERROR|down"),
    ask("time", f'{{"runtime":7,"id":"{T}","stageTimestamp":"{Z}","end_time":0}}', UTC),
    ask("time", '{"edge":{"seenAt":1741942877000}}', T),
    ask("time", f'[{{"n":1,"finished_at":"{Z}"}}]', UTC),
    ask("time", f'Starting\n{{"seenAt":"{Z}"}}\n{{"seenAt":"{Z}"}}', f" / {UTC} / {UTC}"),
    ask("time", f"n=1 start_time={Z}", UTC),
    ask("time", f'{Z} stdout F {{"expires_at":"2030-01-01T00:00:00Z"}}', UTC),
    Case(["ask", "--head=1", "--as=csv"], '{"end_date":"2025-03-14"}\n', "end_date\n2025-03-14\n"),
    ask("time", "date=2025-03-14 time=09:01:17 n=1", T),
    ask("n,message", f"{T} INFO done (n=1), at last", "1|done (n=1), at last"),
    *both("extra.1,extra.2", f'{GET} "-" "c" 3.000, 0.050 504, 200', "3.000, 0.050|504, 200"),
    *both("extra.1,extra.2", f'{GET} "-" "c" 0.5 : 0.009 7', "0.5 : 0.009|7"),
    rows(
        "extra.1:3",
        f'{GET} "-" "c" 3.000, 0.050\n{GET} "-" "c" 0.250',
        " / 250",
        "--lenient",
        note="1 value that cannot be read",
    ),
    *both("client", f'"203.0.113.9, 10.0.0.2"{GET.removeprefix("192.0.2.1")}', "203.0.113.9"),
    *both("client,user", GET.replace("- [", "a[1] ["), "192.0.2.1|a[1]"),
    *both("method", GET.replace("GET", "VERSION-CONTROL"), "VERSION-CONTROL"),
    *both("path", f'{A} "GET /a\\x22b HTTP/1.1" 200 5', '/a"b'),
    *both("agent,extra.1", f'{GET} "-" "say "hi" bot" 7', 'say "hi" bot|7'),
    *both("rt", f'{GET} "-" "c" rt=0.250', "0.250"),
    *both("request_time,upstream_addr", f"{GET} {INGRESS}", "0.250|10.0.0.2:80"),
    ask("path,query", f'{A} "GET /a?b=1 HTTP/1.1" 200 5', "/a|b=1"),
    rows("path,query", f'{A} "GET /a?b=1 HTTP/1.1" 200 5', "/a?b=1|b=1"),
    ask("host,status", f"{SYSLOG} web nginx: {GET}", "web|200"),
    rows("status", f"{GET}\nstray", "200", note="skipped 1 line"),
]

STRAYS = [
    ask(
        "line",
        "Starting server\nINFO:    up\nINFO:    on",
        "Starting server / INFO:    up / INFO:    on",
    ),
    ask("time", f"Begun, at last\n{T} up, fine\n{T} on, fine", f" / {T} / {T}"),
    ask("time", f"[debug] up\n[web] {T} | 200 | /a\n[web] {T} | 404 | /b", f" / {T} / {T}"),
    ask("message", f"Attaching\na-1 | {T} INFO a\n\na-1 | {T} INFO b", "Attaching / a / b"),
    ask("level", "[0.4s][info][gc] up\n[0.6s][warning][gc,init] a: b", "INFO / WARN"),
    ask(
        "line",
        "[ 0.1] up\n[ 0.2] on, at\n[ 0.3] in, to",
        "[ 0.1] up / [ 0.2] on, at / [ 0.3] in, to",
    ),
    ask("time,level,n", f'error: down {{"n":1,"ts":"{Z}"}}', f"{UTC}|ERROR|1"),
    ask("pattern", f'warn: late {{"ts":"{Z}"}}', 'warn: late {"ts":"*"}'),
    ask("level", f'{T} "GET /?q=error" 200\n{T} why? ERROR\n{T} up', " / ERROR / "),
    ask("level", f"{T} a.B c\nSEVERE: down", "ERROR"),
    ask("exception", f"{T} down\n{JAVA}", "a.RootError"),
    ask("exception", f"{T} down\n{PYTHON}", "KeyError"),
    ask("message", f"{T} ERROR a\n  b\n\nc\n{T} INFO d", "a\\n  b\\n\\nc / d"),
    ask("message", f"a-1 | {T} INFO a\nb-1 | {T} INFO b\na-1 | c\nb-1 | d", "a\\nc / b\\nd"),
    ask("message", f"{Z} stderr F {T} a\n{Z} stdout F {T} b\n{Z} stderr F c", "a\\nc / b"),
    ask("line", "we are up\n  and a stray line\nbye", "we are up /   and a stray line / bye"),
    ask("time,status", f"{GET}\nno\ntime", f"{UTC}|200 / {UTC}|"),
    ask(
        "message", f"Server 1.2 starts, wait\n{T} INFO up, now", "Server 1.2 starts, wait / up, now"
    ),
    *both("exception", f"{T} ERROR down\n{JAVA}", "a.RootError"),
    *both("exception", f"{T} ERROR down\n{PYTHON}", "KeyError"),
]

AS_TABLES = [
    *both("2", BALANCER, Z),
    ask("2", "[id],[name]\n[1],ann\n[2],bo", "ann / bo"),
    rows(
        "1,7",
        f"{BALANCER}\n{BALANCER.replace(';', ',')}",
        "https|Mozilla/5.0 (X11; Linux) / https|Mozilla/5.0 (X11, Linux)",
    ),
    Case(["rows", "--columns=1"], f"{BALANCER}\n", f"{BALANCER}\n"),
    Case(["rows"], f"{BALANCER}\n", f"{BALANCER}\n"),
    ask("time,2", f"{T},1.5,7\n{T},250,8", f"{T}|1.5 / {T}|250"),
    ask("time,2", f"{T},250,7", f"{T}|250"),
    ask("time", f"{T},250: up", f"{T}.25"),
    ask("2", "ann   tty1    2025-03-14 09:01\nroot  pts/0   2025-03-14 09:02", "tty1 / pts/0"),
    ask("id", 'id\tmsg\n1\t"x\n  at a.B.c(B.java:7)\n"\n2\ty', "1 / 2"),
    ask("what", f"when, what\n{T}, ERROR\n{T}, INFO", "ERROR / INFO"),
    ask("n", f"when{' ' * 17}n\n{T}  7\n{T}  8", "7 / 8"),
    *has_time(IIS),
    *has_time("#Fields: date time n\n2025-03-14\t09:01:17\t7"),
    *has_time("Time,n,Date\n9:01:17 AM,7,14.03.2025"),
    rows("time,date:day", IIS, "09:01:17|2025-03-14"),
    rows("2:minute", "2025-03-14,09:01:17,7", "2025-03-14 09:01"),
    ask("time,date", IIS, f"{T}|2025-03-14"),
    ask("s-ip", IIS, "10.0.0.1", "--where=time > 2025-03-13"),
    ask("time", "start_date,start_time\n2025-03-14,09:01:17", T),
    ask("time", "date,duration\n2025-03-14,09:01:17", "2025-03-14 00:00:00"),
    ask("time:ms", "date,time\n2025-03-14,00:00:02", "2000"),
]

JSON_CASES = [
    ask("time", '{"ts":1741942877.5,"msg":"down"}', f"{T}.5"),
    rows("time:time", '{"ts":1741942877.5,"msg":"down"}', f"{T}.5"),
    *(ask("time", json.dumps({key: Z}), UTC) for key in ["timestamp", "@timestamp", "eventTime"]),
    *(ask("level", f'{{"{key}":"warning"}}', "WARN") for key in ["level", "severity", "lvl"]),
    ask(
        "level",
        '{"level":30}\n{"level":3}\n{"level":"D"}\n{"level":"odd"}',
        "INFO / ERROR / DEBUG / ",
    ),
    ask("time,level", f'{Z} stdout F {{"msg":"no ERROR","level":"info"}}', f"{UTC}|INFO"),
    ask("level", f'{Z} stdout F {{"msg":"no ERROR","level":"info"}}', "INFO"),
    rows("time,level", f'{Z} stdout F {{"msg":"no ERROR","level":"info"}}', f"{Z}|info"),
    rows("level", f'{Z} stdout F {{"msg":"no ERROR","level":"info"}}', "info"),
    *both("log.n", '{"log":"{\\"n\\":","stream":"stdout"}\n{"log":"5}\\n","stream":"stdout"}', "5"),
    ask(
        "n,stream",
        "\n".join([docker('{"n":'), docker("b\n", "stderr"), docker("5}\n")]),
        "|stderr / 5|stdout",
    ),
    ask(
        "level,message",
        f'{T} INFO up\n{T} INFO up\n{{"level":"WARN","message":"late"}}\n{T} INFO up',
        "INFO|up / INFO|up / WARN|late / INFO|up",
    ),
    rows(
        "level,message",
        f'{T} INFO up\n{T} INFO up\n{{"level":"WARN","message":"late"}}\n{T} INFO up',
        "INFO|INFO up / INFO|INFO up / WARN|late / INFO|INFO up",
    ),
    *both("message,level", '{"MESSAGE":[104,105],"PRIORITY":"3"}', "hi|ERROR"),
    ask("time,source,level", journal("up", PRIORITY="6", _SYSTEMD_UNIT="a"), f"{T}|a|INFO"),
    ask("message", f"{journal('a')}\n\n{journal('b')}", "a / b"),
    ask("level", journal("level=error n=1", PRIORITY="6"), "ERROR"),
    ask("line", "\n".join(map(journal, ['level=info a="b', 'c" n=1'])), 'level=info a="b / c" n=1'),
    ask("time", f'{T} INFO {{"time":"2020-01-01 00:00:00"}}', T),
    ask("time,stream", f'{NANO} stdout F {{"time":"{Z}","stream":"own"}}', f"{UTC}|own"),
    ask("time", docker('{"n":1}\n'), UTC),
    rows("time", docker("2020-01-01 00:00:00 INFO up\n"), Z),
    ask("message", f'{T} INFO {{"msg":"up"}}', "up"),
    *(
        ask(
            "time,level",
            f'{{"time":"{Z}"}}\n{crash}\n more\n{{}}',
            f"{UTC}| / {UTC}|FATAL / {UTC}|",
        )
        for crash in ["panic: x", "fatal error: x", "Traceback:", 'Exception in thread "a"']
    ),
    ask("exception", json.dumps({"msg": "down", "stack_trace": JAVA}), "a.RootError"),
]

CASES = [*WRAPPERS, *HEADS, *BODIES, *STRAYS, *AS_TABLES, *JSON_CASES]
CASES += [case for line, level in LEVELS.items() for case in both("level", line, level)]
