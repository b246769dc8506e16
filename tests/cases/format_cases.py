"""`rows` on logs, on JSON documents, on command output and on drawn tables, and its conversions."""

from .rows_cases import column, gives, picks, stops
from harness import Case, Note, fails

ACCESS = """\
10.0.0.7 - ann [14/Mar/2025:09:01:17 +0100] "GET /a b HTTP/1.1" 200 512 "-" "curl \\"8\\"" 0.012
h:80 ::1 - - [14/Mar/2025:09:02:00 +0000] "-" 400 - 7
"""
TRACE = """\
2025-03-14 09:01:17,250 Warn [main] no error here
java.io.IOException: full
\tat Store.write

[2025-03-14T09:02:00Z] [core:error] gone
2025-03-14 09:03:00 an error in a.Error
"""
PODS = """\
{
  "kind": "List",
  "items": [
    {"metadata": {"name": "web"}, "status": {"phase": "Running"}},
    {"metadata": {"name": "db"}}
  ],
  "metadata": {"version": ""}
}
"""
CRI = """\
2025-03-14T09:01:17Z stdout P {"msg":
2025-03-14T09:01:17Z stderr F {"msg":"b"}
2025-03-14T09:01:17Z stdout F "a"}
"""
VMSTAT = """\
procs ----memory---- --cpu--
 r  b   swpd   free us sy id
 2  0      0 279471  0  0 100
procs ----memory---- --cpu--
 r  b   swpd   free us sy id
 0  0      0 27947160  1  0 99
"""
UPTIME = """\
 10:25:20 up 16:03,  2 users,  load average: 0.00, 0.01, 0.05
USER     TTY      FROM             IDLE   PCPU WHAT
ann      tty1                     32:16   2.66s -bash
bo       pts/0    192.0.2.1        8.00s  0.00s top -d 1
"""
UNITS = """\
  UNIT         LOAD   ACTIVE DESCRIPTION
  cron.service loaded active Regular jobs
● web.service  loaded failed The web server

LOAD   = Reflects whether the unit definition was properly loaded.
2 loaded units listed.
"""
BLOCKS = """\
NAME   RM SIZE LABEL PARTLABEL MOUNTPOINTS
sda     0  20G
`-sda1  0   1G                 /boot
                               /mnt/b
"""
ROUTES = """\
Kernel routing table
Destination     Next Hop       Flag Met Ref Use If
[::]/96         [::]           !n   1024 0      0 lo
ff00::/8        [::]           U    256 1      4 eth0
"""
DUCKDB = """\
┌───────┬─────────┐
│  id   │  name   │
│ int64 │ varchar │
├───────┼─────────┤
│     1 │ a       │
├───────┴─────────┤
│ 1 rows  2 columns │
└─────────────────┘
"""
SQLITE = """\
+----+---+
| id | v |
+----+---+
| 1  | a |
|    | b |
+----+---+
| 2  | c |
+----+---+
"""
TWO_TABLES = "Internet:\nDest  Gw\n10    gw1\n\nInternet6:\nDest        Gw\nfe80::/64   lo0\n"


def noted(columns, saved, out, words, *options):
    return Case(["rows", "--columns", columns, *options], saved, out, Note(words))


def converts(how, spelled, *options):
    out = "".join(f"{value}\n" for value in spelled.values())
    return picks(f"2:{how}", column(spelled), out, *options)


def refuses(how, value, why):
    return stops(column([value]), f"line 1: '{value}' {why}", "", "--columns", f"2:{how}")


CASES = [
    # Logs
    picks(
        "client,user,time:time,method,path,protocol,status,bytes:0,agent,extra.1",
        ACCESS,
        '10.0.0.7\tann\t2025-03-14 08:01:17\tGET\t/a b\tHTTP/1.1\t200\t512\tcurl "8"\t0.012\n'
        "::1\t-\t2025-03-14 09:02:00\t\t-\t\t400\t\t\t7\n",
    ),
    noted("status", ACCESS + "junk\n", "200\n400\n", "skipped 1 line that holds no entry"),
    stops(
        ACCESS,
        "no column 'url' in an access log (it has 'client', 'user', 'time', 'method', 'path',"
        " 'protocol', 'status', 'bytes', 'referer', 'agent', 'extra.1')",
        "",
        "--columns=url,status",
    ),
    picks(
        "Msg,took:ms",
        'at=1 msg="a \\"b\\"\\n" took=1.5s\nok took=2ms took=9s\n',
        'a "b"\\n\t1500\n\t2\n',
    ),
    noted("a,b", "a=1\nplain\na=2\n", "1\t\n2\t\n", "no record has 'b'"),
    picks(
        "time:time,level,message",
        TRACE,
        "2025-03-14 09:01:17.250\tWARN\t"
        "Warn [main] no error here\\njava.io.IOException: full\\n\\tat Store.write\n"
        "2025-03-14 09:02:00\tERROR\t[core:error] gone\n"
        "2025-03-14 09:03:00\t\tan error in a.Error\n",
    ),
    picks("level,time", "E0314 09:01:17.123456 7 a.go:9] x\n", "ERROR\tE0314 09:01:17.123456\n"),
    noted("message", "Starting\nMar  4 09:00:00 a\n", "a\n", "skipped 1 line"),
    stops("a=1\n", "logfmt needs --columns with names (the first has 'a')", "", "--format=logfmt"),
    gives("a=1 b=2\n", "a=1 b=2\n"),
    picks("a", "a,b=2\n1,2\n", "1\n"),
    picks("port", "#fields\thost\tport\tbytes\n#types\ta\tb\tc\nh1\t22\t900\n#close\tx\n", "22\n"),
    picks(
        "s-ip",
        "#Software: x, y\n#Fields: date s-ip\n2025-03-14 a\n#Fields: s-ip n\nb 1\n",
        "a\nb\n",
    ),
    picks("b", "#Version: 1.0\n#Fields: a b\n1 2\t3\n", "3\n"),
    picks("uri,n", '#separator \\x09\n#fields\turi\tn\n"a\t1\nb"\t2\n', '"a\t1\nb"\t2\n'),
    picks("uri", '#separator \\x7c\n#fields|uri|n\n"a"|1\n', '"a"\n'),
    # Separated values
    gives("tags\nred;blue\ngreen;pink\n", "red;blue\ngreen;pink\n", "--header"),
    gives("tags\nred|blue\ngreen\nx|y|z\n", "red|blue\ngreen\nx|y|z\n", "--header"),
    gives("Ports\n80,443\n22,25\n", "80,443\n22,25\n", "--header"),
    gives("staff\nname;age\nann;30\n", "ann\t30\n", "--header"),
    picks("my tags", "My tags\nred;blue\ngreen;pink\n", "red;blue\ngreen;pink\n"),
    picks("city", "staff\nname;city\nann;Oslo\n", "Oslo\n"),
    noted("1", "Staff\nname;city\nann;Oslo\n", "ann\n", "below a title", "--header"),
    noted("cur", "cur,amt\n'USD',5\n'EUR',7\n", "'USD'\n'EUR'\n", "--quote"),
    picks("amt", "cur,amt\n'USD',5\n'EUR',7\n", "5\n7\n"),
    gives("name\nDoe, Jo\nRoe, Al\n", "Doe, Jo\nRoe, Al\n", "--header"),
    picks("3", '1,"tv 40\\", black",500\n', "500\n"),
    picks("3", '1,"\\"",5\n2,"ok",6\n', "5\n6\n"),
    picks("town,25-34", "town,18-24,25-34\nA,5,20\n", "A\t20\n"),
    picks("25-34,0-14", "town,0-14,25-34\nA,5,20\n", "20\t5\n"),
    picks("03", "id,02,03,04\nA,5,6,7\n", "6\n"),
    picks("k:1,k:2", "k,k:1\n2,x\n", "x\t200\n"),
    picks("host,cpu", "host,cpu\na,5\n\ncpu,host\n90,c\n", "a\t5\nc\t90\n"),
    picks("cpu", "host,cpu\na,5\nzone,host,cpu\nz,c,90\n", "5\n90\n"),
    noted("cpu", "host,cpu\na,5\n\nDisks\ndisk,size\nsda,9\n", "5\n", "at line 5 was left out"),
    noted(
        "price",
        "id,qty,price,note\n1,2,9.50,\n2,,3,4.00,\n3,1,7.00,\n",
        "9.50\n3\n7.00\n",
        "line 3",
    ),
    noted("b", "a,b,c\n1,2,3\n4,6\n7,8,9\n", "2\n6\n8\n", "line 3 has 2 values"),
    noted("id,n", 'id\tq\tn\n1\t"abc\t5\n2\t27"\t6\n3\tx\t7\n', "1\t6\n3\t7\n", "--quote none"),
    picks("n", 'id\tq\tn\n1\t"abc\t5\n2\t27"\t6\n', "5\n6\n", "--quote=none"),
    noted("3", "1,'Doe, Jo',50\n", "Jo'\n", "--quote"),
    picks("2-3", "1,'Doe, Jo''s',50\n", "Doe, Jo's\t50\n", "--quote", "'"),
    gives("#\n" * 8 + "id,name\n1,Ann\n", "#\n" * 8 + "id\tname\n1\tAnn\n"),
    picks("name", 'id,name\n# a "remark\n1,Ann\n#2,Bo\n', "Ann\nBo\n"),
    picks("qty", "Account;Main\nDate;Qty\n2025-01-02;5\n", "5\n"),
    picks("qty", "# made by tool, v2\nDate,Qty\n2025-01-02,5\n", "5\n"),
    gives("a;b,c\n", "a;b,c\n", "--format=aligned"),
    fails(
        ["rows", "--format=csv"],
        "--format takes json, drawn, separated, aligned, access, logfmt or log",
    ),
    # Drawn tables
    picks("n", " a | n  \n---+--- \n 1 | 2  \n(1 row)  \n", "2\n"),
    picks(
        "n",
        "┌─────┐\n│  n  │\n│ int │\n├─────┤\n│   1 │\n└─────┘\n  1 row\n (1 shown)\n"
        "┌─────┬─────┐\n│  m  │  n  │\n│ int │ int │\n"
        "├─────┼─────┤\n│   2 │   3 │\n└─────┴─────┘\n",
        "1\n3\n",
    ),
    picks("c,a", " a | b | c \n---+---+---\n 1 | 2 | 3\n(1 row)\n", "3\t1\n"),
    picks("2,1-", "| a | b |\n|---|---|\n| 1 | 2 |\n", "b\ta\tb\n2\t1\t2\n"),
    picks(
        "v,id",
        " id |  v  \n----+-----\n  1 | a  +\n    | b\n -- | --\n  3 | C++\n(3 Zeilen)\n",
        "a\\nb\t1\n--\t--\nC++\t3\n",
    ),
    picks("b", "╔═══╤═══╗\n║ a │ b ║\n╟───┼───╢\n║ 1 │ 2 ║\n╚═══╧═══╝\n(1 ligne)\n", "2\n"),
    picks("id,name", DUCKDB, "1\ta\n"),
    picks("v", SQLITE, "a\\nb\nc\n"),
    picks(
        "v", "+----+-----+\n| id | v   |\n+----+-----+\n|  1 | a\nb |\n+----+-----+\n", "a\\nb\n"
    ),
    # Command output
    picks(
        "os,cpus",
        "HOST NAME   OS          CPUS\nweb         Debian 12   4\ndb          Alpine 3    8\n",
        "Debian 12\t4\nAlpine 3\t8\n",
    ),
    picks("2", "ann  100\nbob  3\ncy  1200\n", "100\n3\n1200\n"),
    picks("age", "USER  AGE\nbo ann lee  32\ncy  4\n", "32\n4\n"),
    picks("os,label", "OS         LABEL  CPUS\nDebian 12         4\n", "Debian 12\t\n"),
    picks("at,label", "AT                   LABEL\n2024-01-02 10:00\n", "2024-01-02 10:00\t\n"),
    picks("name,mount", "NAME    MOUNT\ndb\nweb     /boot\n", "db\t\nweb\t/boot\n"),
    picks("host name", "STATE   HOST NAME SIZE\nRunning b2        512M\n", "b2\n"),
    picks("flags", "Address   Flags Mask    Iface\ngateway   C             eth0\n", "C\n"),
    picks("2", "ID  FULL NAME   CITY\n1   Ann Lee     Rome\n", "FULL NAME\nAnn Lee\n"),
    picks("1", "  UNIT   STATE\n\u25cf a.bar  failed\n", "UNIT\na.bar\n"),
    picks(
        "by", "Module   Size  Used by\nstp      1297  1 bridge\nllc      1455  0\n", "bridge\n\n"
    ),
    picks("host,cpu", "HOST  CPU\na     5\n\nb     down\nc     7\n", "a\t5\nb\tdown\nc\t7\n"),
    picks("name,n", "name,n\nann,1\n\nbob,unknown\n", "ann\t1\nbob\tunknown\n"),
    picks(
        "#blocks,name",
        "major minor  #blocks  name\n\n   8        0  488386584 sda\n",
        "488386584\tsda\n",
    ),
    picks(
        "st,utc",
        " id st                 UTC\n 99  0 2021-09-16 20:33:13\n 100  0 2021-09-16 20:33:18\n",
        "0\t2021-09-16 20:33:13\n0\t2021-09-16 20:33:18\n",
    ),
    picks(
        "peer address:port,process",
        "State  Send-Q Local Address:Port Peer Address:PortProcess\n"
        "LISTEN 128          0.0.0.0:2024      0.0.0.0:*          \n"
        'LISTEN 5          127.0.0.1:8765      0.0.0.0:*    users:(("a",pid=3))\n',
        '0.0.0.0:*\t\n0.0.0.0:*\tusers:(("a",pid=3))\n',
    ),
    picks("level", "2025-03-14 09:00:00 level=info msg=ERROR\n", "info\n"),
    picks("3", "#Fields: date time cs-method\n2025-03-14 09:00:00 GET\n", "time\nGET\n"),
    picks(
        "at:time",
        "at\tn\n2024-01-02 10:00:00.5 +0100 CET\t1\nThu 2024-01-04 00:00:00 UTC\t2\n"
        "10/Oct/2023 13:55:36\t3\n0001-01-01T00:00:00Z\t4\n",
        "2024-01-02 09:00:00.5\n2024-01-04 00:00:00\n2023-10-10 13:55:36\n0001-01-01 00:00:00\n",
    ),
    picks("4", "Dec  4 12:00:00 web a: key for ann\nDec  4 12:00:09 web bcd: oom\n", "web\nweb\n"),
    picks("2", "88%   db ann   54G\n", "db ann\n"),
    picks(
        "pid,started",
        "  PID                  STARTED COMMAND\n    1 Thu Dec  4 13:53:35 2026 init\n",
        "1\tThu Dec  4 13:53:35 2026\n",
    ),
    picks(
        "state,peer address:port",
        "State      Recv-Q Peer Address:Port Process\n"
        "ESTAB      0        10.0.0.9:51234 nginx\nCLOSE-WAIT 1        10.0.0.9:5432  java\n",
        "ESTAB\t10.0.0.9:51234\nCLOSE-WAIT\t10.0.0.9:5432\n",
    ),
    picks(
        "tid,user",
        "CMD    PID  TID  USER\n" + "init     1       root\n" * 5000 + "dock  1205       root\n",
        "\troot\n" * 5001,
    ),
    gives(TWO_TABLES, "Internet:\nDest\tGw\n10\tgw1\nInternet6:\nDest\tGw\nfe80::/64\tlo0\n"),
    picks("gw", TWO_TABLES, "gw1\nlo0\n"),
    picks("free,id", VMSTAT, "279471\t100\n27947160\t99\n"),
    picks("from,pcpu,what", UPTIME, "\t2.66s\t-bash\n192.0.2.1\t0.00s\ttop -d 1\n"),
    picks("unit,active", UNITS, "cron.service\tactive\nweb.service\tfailed\n"),
    picks("name,label,mountpoints", BLOCKS, "sda\t\t\n`-sda1\t\t/boot\\n/mnt/b\n"),
    picks("next hop,met,use,if", ROUTES, "[::]\t1024\t0\tlo\n[::]\t256\t4\teth0\n"),
    picks("1,free", "      total   free\nMem:   8053   5830\n", "Mem:\t5830\n"),
    picks(
        "use%:0",
        "Filesystem  Size  Use% Mounted on\n/dev/mapper/vg-root\n             900   95% /\n"
        "/dev/sda1    500   10% /boot\n",
        "95\n10\n",
    ),
    noted(
        "a",
        "A            B            C            D\n"
        + "1            2            3            4\n" * 2000
        + "1      2            x\n",
        "1\n" * 2001,
        "line 2002 does not fit",
    ),
    *(
        noted(
            "1,2:bytes",
            "MemTotal:       16318480 kB\n" + "Cached:             5000 kB\n" * count,
            "MemTotal:\t16318480000\n" + "Cached:\t5000000\n" * count,
            "it means 1,024",
        )
        for count in (0, 1, 2, 300)
    ),
    picks("time:ms", "PID   TIME COMMAND\n  1   0:11 init\n", "11000\n"),
    # Conversions
    converts("ms", {"123:45": 7_425_000, "0:11.52": 11_520, "1h02": 3_720_000, "1d01": 90_000_000}),
    converts("bytes", {"512m": 512 << 20, "2g": 2 << 30}),
    noted("2:bytes", column(["1m", "1Ki"]), "1048576\n1024\n", "use :milli"),
    noted("2:bytes", column(["100000m"]), f"{100_000 << 20}\n", "use :milli"),
    refuses(
        "bytes",
        "1288490188800m",
        "is too large to be in MiB (:milli converts the thousandths of Kubernetes)",
    ),
    stops(
        "NAME  CPU\nweb   250m\ndb    2\n",
        "line 3: '2' brings a second unit to its column"
        " (:milli converts thousandths, :bytes sizes, and :ms durations)",
        "250\n",
        "--columns=cpu:0",
    ),
    converts("number", {"1,250.50": 1250.5, "1e-3": 0.001, "5-": -5, "12 (3h ago)": 12, "-0.0": 0}),
    converts("number", dict.fromkeys(["#N/A", "\\N", "None"], "")),
    converts(
        "bytes", {"512": 512, "1.5G": 3 << 29, "200Mi": 200 << 20, "3 KiB": 3072, "2kB": 2000}
    ),
    converts("bytes", {"1,5K": 1536, "5MB": 5_000_000, "0,5B": 0}),
    converts("ms", {"250ms": 250, "1.5s": 1500, "800µs": 1, "1m30s": 90_000, "2d3h": 183_600_000}),
    converts("ms", {"0": 0, "500us": 0, "1500us": 2, "-2s": -2000, "01:00:02": 3_602_000}),
    converts(
        "time",
        {
            "2025-03-14T09:01:17Z": "2025-03-14 09:01:17",
            "2025/03/14 09:01:17,250": "2025-03-14 09:01:17.250",
            "2025-01-01T00:30:00+01:00": "2024-12-31 23:30:00",
            "[31/Mar/2025:23:59:00 -0700]": "2025-04-01 06:59:00",
            "Sun Dec 04 04:47:44.5 2005": "2005-12-04 04:47:44.5",
            "31.12.2023": "2023-12-31 00:00:00",
            "Dec 31, 2023 12:05 AM": "2023-12-31 00:05:00",
            "1700000000": "2023-11-14 22:13:20",
            "1700000000120": "2023-11-14 22:13:20.120",
            "1700000000000000001": "2023-11-14 22:13:20.000000001",
        },
    ),
    picks(
        "1:minute,1:hour,1:day",
        "2025-03-14T09:01:17Z\n",
        "2025-03-14 09:01\t2025-03-14 09\t2025-03-14\n",
    ),
    converts("day", {"01/02/2024": "2024-02-01", "13/02/2024": "2024-02-13"}),
    converts("day", {"01/02/2024": "2024-01-02", "02/13/2024": "2024-02-13"}),
    converts("day", {"01/02/2024": "2024-01-02"}, "--dates=mdy"),
    stops(
        column(["01/02/2024"]),
        "line 1: the input does not show whether '01/02/2024' has the day or month first"
        " (give --dates dmy or --dates mdy)",
        "",
        "--columns=2:day",
        "--lenient",
    ),
    refuses("time", "2023-02-29", "is not a time, such as 2025-03-14 09:01:17"),
    refuses("ms", "250", "is not a duration with its unit (:3 makes seconds into ms)"),
    refuses("bytes", "9Mb", "is not a size, such as 512, 1.5G or 2kB"),
    stops(
        "d\n900\n2GiB\n",
        "line 3: '2GiB' brings a second unit to its column"
        " (:bytes converts sizes, and :ms durations)",
        "900\n",
        "--columns=d:0",
    ),
    noted("2:0", column(["x", "1", "y"]), "\n1\n\n", "2 values that cannot be read", "--lenient"),
]

JSON_CASES = [
    picks("straße", '{"straße":1}\n{"strasse":3}\n{"STRAßE":4}\n', "1\n\n4\n"),
    *(
        noted("a", f'{{"a":"ok"}}\n{{"a":{bad}}}\n{{"a":"last"}}\n', "ok\nlast\n", "skipped 1 line")
        for bad in ['"dir\\u-2024"', '"\\u12_3"', '"\\ud83d\\u+e00"', '"\\u 41 "', "1\u0662"]
    ),
    picks("id", '[\n{"id":1},\n{"id":2},\n{"id":3}\n]\n', "1\n2\n3\n"),
    picks("id", '[{"id":1},{"id":2}]', "1\n2\n"),
    picks("id", "[]\n", ""),
    picks("a", '{\n "a": 1\n}\n{\n "a": 2\n}\n', "1\n2\n"),
    picks("metadata.name,status.phase", PODS, "web\tRunning\ndb\t\n"),
    picks("kind", PODS, "List\n"),
    picks("n", '{"Records":[{"n":1},{"n":2}]}\n{"Records":[{"n":3}]}\n', "1\n2\n3\n"),
    picks("n", '{"n":0,"a":{"b":[{"n":1}],"c":[{"n":2}]}}', "2\n", "--each", "a.c"),
    noted("n", '{"n":0}', "", "no object has an array at 'a'", "--each=a"),
    picks("n", "[" + '{"n":1,"pad":"a, b"},' * 30_000 + '{"n":2}]', "1\n" * 30_000 + "2\n"),
    stops('[{"n":1},\n{"n":2}\n', "line 3: the JSON is cut short", "1\n2\n", "--columns=n"),
    picks("level", 'web-1  | {"level":"error"}\n', "error\n"),
    picks("msg", CRI, "b\na\n"),
    picks("log.level", '{"log":"{\\"level\\":\\"warn\\"}\\n"}\n', "warn\n"),
    picks("a", '{"a":\t1}\n', "1\n"),
    picks("200,k:1", '{"200":"ok","k:1":"v"}\n', "ok\tv\n"),
    picks("level", '2025-03-14 09:00:00 ERROR sent {"level":"info"}\n', "ERROR\n"),
    picks(
        "m",
        '2025-03-14T09:00:00Z stdout P {"m":"a \n2025-03-14T09:00:00Z stdout F  b"}\n',
        "a  b\n",
    ),
    picks("id", '{"items":[]}\n', ""),
    stops(
        '[\n{"n":1},\n{"n" 2}\n]\n',
        "line 3: the JSON is damaged (expecting ':' delimiter)",
        "1\n",
        "--columns=n",
    ),
]
CASES += JSON_CASES
