from .text_cases import gz
from harness import Case, fails

ROWS = "name\tn\nann\t7\n"
PS = """\
USER         PID %CPU    VSZ   RSS COMMAND
root           1  0.0 167744 11472 /sbin/init splash
www-data    1234 12.5 21474836480 9 java -a,b  -c
"""
DF = """\
Filesystem      Size  Used Use% Mounted on
/dev/sda1       1,5G  900M  60% /
tmpfs           2,0G     0   0% /media/My Disk
"""
DOCKER = """\
CONTAINER ID   STATUS       PORTS    NAMES
4c01db0b339c   Up 2 hours   80/tcp   web
d7886598dbe2   Exited (0)            job
"""
MYSQL = """\
+------+---+
| name | n |
+------+---+
| ann  | 7 |
+------+---+
1 row in set (0.00 sec)
"""
UNITS = "(:bytes converts sizes, and :ms durations)"
KEYS = "(the first has 'req.status', 'req.tags', 'msg')"
EVENTS = '{"req":{"status":503,"tags":["a",1.50]},"msg":"x\\ty"}\n\n{"req":null,"Msg":true}\n'


def gives(saved, out, *options, note=""):
    return Case(["rows", *options], saved, out, note and f"rows: note: standard input: {note}\n")


def picks(columns, saved, out, *options, note=""):
    return gives(saved, out, "--columns", columns, *options, note=note)


def stops(saved, message, out="", *options):
    return fails(["rows", *options], f"standard input: {message}", stdin=saved, out=out)


def column(values):
    return "".join(f"x\t{value}\n" for value in values)


def scales(places, spelled, *options):
    out = "".join(f"{integer}\n" for integer in spelled.values())
    return picks(f"2:{places}", column(spelled), out, *options)


def refuses(values, message, out=""):
    return stops(column(values), f"line {len(values)}: {message}", out, "--columns", "2:1")


def guessed(value, mark, other):
    what = f"'{value}' was read with '{mark}' as the decimal mark"
    return f"{what} (if it is '{other}', give --decimal-mark {other})"


CASES = [
    picks(
        "item,price:2,sold:0",
        'Stock\r\n\r\nItem;Price;Sold\r\n"Bolt; M4";0,75;1.200\r\n',
        "Bolt; M4\t75\t1200\n",
    ),
    gives("", ""),
    picks("name", "\n \n", ""),
    picks("name", "name,n\n", ""),
    # Separators
    *(gives(ROWS.replace("\t", sign), ROWS) for sign in ("\t", ",", ";", "|", ", ", " | ", "  ")),
    gives(gz("\ufeffname,n\r\nann,7".encode("utf-16le")), ROWS),
    gives("sep=:\nname:n\nann:7\n", ROWS),
    gives("\n" * 70_000 + "name,n\nann,7\n", ROWS),
    gives("New York\nParis, Texas\nRome\n", "New York\nParis, Texas\nRome\n"),
    gives("price\n0,75\n1,5\n", "price\n0,75\n1,5\n"),
    gives(
        "09:00:01,978 INFO up\n09:00:02,001 WARN down\n",
        "09:00:01,978 INFO up\n09:00:02,001 WARN down\n",
    ),
    gives("a;0,75\nb, c;1,5\n", "a\t0,75\nb, c\t1,5\n"),
    gives("a,b\tc,d\n", "a,b\tc,d\n"),
    gives("a\nb\nc\td\n", "a\nb\nc\td\n"),
    gives('1,"a\tb;c"\n', "1\ta\\tb;c\n"),
    gives("a,b\n1,x;y\n2,z;w\n", "a\tb\n1\tx;y\n2\tz;w\n"),
    stops(
        "a,b;c\nd,e;f\n",
        "',' (commas) and ';' (semicolons) fit equally well (choose with --separator)",
    ),
    gives("a,b;c\n", "a,b\tc\n", "--separator", ";"),
    gives("a,b\n", "a,b\n", "--separator", "tab"),
    gives("a¦b\n", "a\tb\n", "--separator=¦"),
    gives(
        '1 "GET /a b"  200 \n2 - 404 x\n',
        "1\tGET /a b\t200\n2\t-\t404\tx\n",
        "--separator",
        "space",
    ),
    gives("PID CMD\n1 sleep 5\n", "PID\tCMD\n1\tsleep 5\n", "--separator", "space"),
    picks(
        "2",
        "a 1\nb 2\n",
        "\n\n",
        note="no separator was found, so there is one column (see --separator)",
    ),
    # Drawn and aligned tables
    gives(MYSQL, ROWS),
    gives(" name | n \n------+---\n ann  | 7\n(1 row)\n\n", ROWS),
    gives("name|n\nann|7\n(1 row)\n", ROWS),
    gives("| name | n |\n|:--|-:|\n| ann | 7 |\n", ROWS),
    gives("name | n\n--- | ---\nann | 7\n", ROWS),
    gives("┌──────┬───┐\n│ name │ n │\n├──────┼───┤\n│ ann  │ 7 │\n└──────┴───┘\n", ROWS),
    gives(" name \n------\n a, b\n(1 row)\n", "name\na, b\n"),
    gives(" a | b | c\n---+---+---\n   | 1 | \n", "a\tb\tc\n\t1\t\n"),
    gives('|a|b|\n|-|-|\n| - | - |\n|| "x\\|y" |\n', 'a\tb\n-\t-\n\t"x|y"\n'),
    gives(MYSQL.replace("ann", "a|n"), ROWS.replace("ann", "a|n")),
    picks("pid,rss,command", PS, "1\t11472\t/sbin/init splash\n1234\t9\tjava -a,b  -c\n"),
    picks("mounted on,use%:0,size", DF, "/\t60\t1,5G\n/media/My Disk\t0\t2,0G\n"),
    picks("5", DF.replace("/media/My Disk", "/mnt/my disk"), "/\n/mnt/my disk\n", "--header"),
    gives(
        "# T\nIntro\nMore\n| a | b |\n|---|---|\n| 1 | 2 |\nEnd\n",
        "# T\nIntro\nMore\na\tb\n1\t2\nEnd\n",
    ),
    stops(
        "web    x=a,y=b\napi    x=c,y=d\n",
        "',' (commas) and ' ' (spaces) fit equally well (choose with --separator)",
    ),
    picks("2-", DOCKER, "Up 2 hours\t80/tcp\tweb\nExited (0)\t\tjob\n", "--header"),
    gives(
        "  PID TTY          TIME CMD\n 1234 pts/0    00:00:00 bash\n",
        "PID\tTTY\tTIME\tCMD\n1234\tpts/0\t00:00:00\tbash\n",
    ),
    gives("     12 timeout\n      3 disk full\n", "12\ttimeout\n3\tdisk full\n"),
    gives("My stock\nname  n\n----  -\nann   7\n", "My stock\n" + ROWS),
    picks("n", "Load:  1,  2, 3 in all\n\nname   n  m\nann    7  1\nbo    12  2\n", "7\n12\n"),
    gives("名前      n\n山田太郎  7\nann b     8\n", "名前\tn\n山田太郎\t7\nann b\t8\n"),
    # Quoting
    gives('"a,b","say ""hi""",5" nail, " x " ,""\n', 'a,b\tsay "hi"\t5" nail\tx\t\n'),
    gives('a,"1\r\n\r\n2",\\\nb,c,d\n', "a\t1\\n\\n2\t\\\\\nb\tc\td\n"),
    gives('"a, b"\nc\n', "a, b\nc\n"),
    gives(f'a,"{"x" * 300_000}"\nb,c\n', f"a\t{'x' * 300_000}\nb\tc\n"),
    gives('a,"{}"\nb,c\n'.format('x""\n' * 99_000), "a\t{}\nb\tc\n".format('x"\\n' * 99_000)),
    gives('a,b\n,\n\n "" , \nc,\n', "a\tb\nc\t\n"),
    stops('a,b\n"1\n2",c\nd,"e\nf,g\n', "line 4: a quote never closes", "a\tb\n1\\n2\tc\n"),
    stops(
        'a,b\nc,"d\ne,"f"\n',
        "line 2: a quote never closes (the next one has text right after it)",
        "a\tb\n",
    ),
    stops(gz("a,b\nc,d\ne")[:-4], "line 3: the gzip data is cut short", "a\tb\nc\td\n"),
    gives('"Heroes" (live)\t"a\tb"\n"c\nd"\t"e f"\n', '"Heroes" (live)\ta\\tb\nc\\nd\te f\n'),
    gives('a,b\n1,"so, ""x"" y\nz"\n2,"C:\\""\nd"\n', 'a\tb\n1\tso, "x" y\\nz\n2\tC:\\\\"\\nd\n'),
    gives('a,b\n"Heroes" (live),"c,""d\ne"\n', 'a\tb\n"Heroes" (live)\tc,"d\\ne\n'),
    gives('"Heroes" (live),"a,b" \n', '"Heroes" (live)\ta,b\n'),
    gives('1,"say \\"hi\\", ok"\n2,"C:\\"\n', '1\tsay "hi", ok\n2\tC:\\\\\n'),
    gives('1,"say \\"hi\\" in C:\\\\",2\n3,b,4\n', '1\tsay "hi" in C:\\\\\\\\\t2\n3\tb\t4\n'),
    stops(
        '" \n\n{"item":|"\n1\n|]  {,',
        "line 1: a quote never closes (the next one has text right after it)",
        "",
        "--header",
    ),
    # Columns and headers
    *(
        gives(saved, "1\ta\n2\t3\n", "--header")
        for saved in ("id|x\n--|--\n1|a\n2|3", "id  x\n--  -\n1   a\n2   3", "id,x\n\n1,a\n2,3")
    ),
    gives("n | x\n--+--\nb | a\n2 | 3", "b\ta\n2\t3\n", "--header"),
    gives("name,n,,\nann,7,x,y\n", "ann\t7\tx\ty\n", "--header"),
    picks("name", "name,,\nann,7,1\n", "ann\n"),
    picks("land,2024:1,2", "land,2023,2024\nDE,1,2\n", "DE\t20\t1\n"),
    picks("3,1-2,9,2-", "a,b,c\nd,e,f,g\n", "c\ta\tb\t\tb\tc\nf\td\te\t\te\tf\tg\n"),
    picks("2-,1", "a,b,c\nd,e\n", "b\tc\ta\ne\t\td\n"),
    picks("1,3-,99999999999999999999", "a,b\n", "a\t\t\n"),
    picks("1,3-", "a,b\n", "a\n"),
    picks("1-16384", "a,b\n", "a\tb" + "\t" * 16382 + "\n"),
    picks("N, STRASSE,1", "id,Straße,n\n1,a,2\n", "2\ta\t1\n"),
    picks("cafe\u0301,t:ms,a-b", "café,t:ms,a-b\n1,2,3\n", "1\t2\t3\n"),
    picks("n,N", "N,n\n1,2\n", "2\t1\n"),
    *(
        picks(columns, f"{title}name,n,m\n{gap}ann,7,1\nbo,8,2\n", "7\n8\n", *options)
        for columns, *options in (["n"], ["2", "--header"])
        for title in ("", "n\n", "Stock,,\n,,\n", "Stock, March\nMade,2024-01-05\n\n")
        for gap in ("", "\n")
    ),
    picks("n", "Stock\n\nn\n7\n", "7\n"),
    gives(",n\n0,7\n", "0\t7\n", "--header"),
    picks("n:0", "name,n\nann,7\n\ufeffname,n\nbo,8\n", "7\n8\n"),
    Case(
        ["rows", "--columns", "n", "a", "b"], out="1\n4\n", files={"a": "n,m\n1,2", "b": "m;n\n3;4"}
    ),
    picks(
        "n",
        "name,n\na,b,7\n",
        "b\n",
        note="line 2 has 3 values and the header 2, so its columns may be shifted",
    ),
    stops(
        "Stock\nname,n\nann,7\n",
        "line 2: no column 'ann' among 'name', 'n'",
        "",
        "--columns",
        "ann",
    ),
    stops(
        "a:b\n",
        "line 1: no column 'a' among 'a:b' (if that is several, give --separator)",
        "",
        "--columns=a",
    ),
    stops(
        "n,n\n1,2\n", "line 1: columns 1 and 2 are both 'n' (give a position)", "", "--columns=n"
    ),
    fails(["rows", "--columns", "1-16384,1"], "--columns gives more than 16384 columns"),
    fails(["rows", "--columns", "1-99999999999"], "--columns gives more than 16384 columns"),
    *(
        fails(
            ["rows", "--columns", item],
            f"--columns: '{item}' is no column (they count upwards from 1)",
        )
        for item in ("0", "3-2", "0-")
    ),
    fails(
        ["rows", "--columns", "1,"],
        "--columns has an empty item (write a list such as 1,3-5,name,price:2)",
    ),
    fails(["rows", "--columns", "1:4097"], "--columns: '1:4097' asks for more than 4096 places"),
    fails(
        ["rows", "--separator", "ab"],
        "--separator takes tab, space, or one character other than a quote",
    ),
    fails(["rows", "--decimal-mark", ";"], "--decimal-mark takes . or ,"),
    fails(["rows", "-F,"], "unknown option '-F,' (write --separator)"),
    # Numbers
    scales(2, {"9.5": 950, "007": 700, "-.5": -50, "+1.": 100, "-0.001": 0, "1,200.5": 120050}),
    scales(0, {"0.5": 0, "1.5": 2, "2.5": 2, "2.501": 3, "-3.5": -4, "99.5": 100, "0.05": 0}),
    scales(1, {"1e3": 10000, "2.5E-1": 2, "1e-999999999999999": 0, "0e999999999999999": 0}),
    scales(
        0, {"1 200": 1200, "1'200": 1200, "1\u202f200": 1200, "12,34,567": 1234567, "1_000": 1000}
    ),
    scales(
        0,
        {
            "$5": 5,
            "-$5": -5,
            "$-5": -5,
            "($5)": -5,
            "\u22125": -5,
            "\uff15\uff0e\uff10": 5,
            "5 $": 5,
        },
    ),
    *(scales(0, {value: 5}) for value in ("5ms", "5 %", "€ 5", "CHF 5", "R$5", "5 MB/s", "5°C")),
    scales(0, dict.fromkeys(["NA", "N/A", "NULL", "NaN", "null", "-", ""], "")),
    scales(1, {"1.200": 12000, "0,75": 8}),
    scales(0, {"1.200": 1200, "1.204.000": 1204000}),
    scales(0, {"1.200": 1200}, "--decimal-mark", ","),
    scales(0, {"9" * 4096: "9" * 4096, "0": 0, "0" * 5000 + "1": 1}),
    scales(0, {"0": 0, "4K": 4}),
    picks("2:1", "a\t1.200\n", "12\n", note=guessed("1.200", ".", ",")),
    picks("2:1", "a;1.200\n", "12000\n", note=guessed("1.200", ",", ".")),
    picks("2:1", 'a,"1,200"\n', "12000\n", note=guessed("1,200", ".", ",")),
    picks("1:0", "1,200\n", "1200\n", "--decimal-mark=.", "--separator=tab"),
    refuses(["1", "many"], "'many' is not a number", "10\n"),
    *(
        refuses([x], f"'{x}' is not a number")
        for x in ("1,2,3", "2024-01-05", "0x1F", "$5ms", ".", "٣")
    ),
    refuses(["9ms", "1", "2s"], f"'2s' brings a second unit to its column {UNITS}", "90\n10\n"),
    refuses(["900", "1.5K"], f"'1.5K' brings a second unit to its column {UNITS}", "9000\n"),
    refuses(["1e4095"], "'1e4095' would have over 4096 digits"),
    refuses(
        ["0,5", "0.5"],
        "'0.5' does not fit the decimal mark ',' (--decimal-mark . changes that for all values)",
        "5\n",
    ),
    stops("1,2\n3,x\ny,4\n", "line 2: 'x' is not a number", "1\t2\n", "--columns", "1-2:0"),
]

JSON_CASES = [
    stops('[\n  {"a": 1}\n]\n', "JSON needs --columns with names (the first has 'a')"),
    picks(
        "req.status,msg,req.tags,req.tags.1", EVENTS, '503\tx\\ty\t["a",1.50]\t1.50\n\ttrue\t\t\n'
    ),
    picks("a.b,n,n:3", '{"a":{"b":1},"a.b":2,"n":-1.200E+1}\n', "2\t-1.200E+1\t-12000\n"),
    picks("n:1", '{"n":1.200}\n{"n":"0,5"}\n{"n":null}\n', "12\n5\n\n"),
    picks("a", '{"a":{"é":"\\"","b":[null,{}]}}', '{"é":"\\\\"","b":[null,{}]}\n'),
    picks(
        "a", '{"a":" \\u001b[1me\\u0301\\u0000\\ud83d\\ude00\\ud800\\r\\n"}', "é😀\ufffd\\r\\n\n"
    ),
    picks("a", f'{{"a":{"9" * 5000}}}', "9" * 5000 + "\n"),
    picks(
        "a",
        'up\n[1]\n{"a":1}\n{"a":\n{"a":2} x\n',
        "1\n",
        note="skipped 4 lines that hold no JSON object (the first is line 1)",
    ),
    picks("a,b", '{"a":1}\n', "1\t\n", note="no record has 'b' (the first has 'a')"),
    picks("b", '{"b":1,"a":%s}' % ("[" * 255 + "]" * 255), "1\n"),
    picks("b", '{"b":1,"a":"%s"}' % ("[" * 999), "1\n"),
    stops(
        '{"a":1}\n{"a":' + "[" * 99_999,
        "line 2: JSON nested more than 256 deep",
        "1\n",
        "--columns=a",
    ),
    *(
        stops(
            EVENTS,
            f"JSON needs --columns with names {KEYS}",
            "",
            *options,
        )
        for options in ([], ["--columns", "msg,1"])
    ),
]
CASES += [
    *JSON_CASES,
    gives('{"a":1,"b":2}\t5\n', '{"a":1,"b":2}\t5\n'),
]
