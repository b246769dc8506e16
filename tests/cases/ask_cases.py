import gzip
import shlex

from harness import Case, Note, fails, joined

JOBS = """\
name,n,took,size,when,ip,status,Use%,CPU(cores),run by
ann,9.5,250ms,2GiB,2025-03-14T09:02:10+01:00,10.1.2.3,200,80%,250m,root
Bob,17.000,1.5s,500MB,2025-03-14T09:03:00+01:00,192.168.0.1:80,503,5%,2,www
cy,-1.5,800µs,900,2025-03-15T00:00:00+01:00,2001:db8::1,500,100%,1500m,root
di,,1m30s,,2025-03-13T22:59:59.5Z,,404,,,
"""
HITS = "path,status,took\n/a,200,1s\n/b,500,20ms\n/a,503,3s\n/c,200,\n/a,200,2s\n/b,200,40ms\n"
LOG = """\
2025-03-14T09:00:00Z INFO ready
2025-03-14T09:00:02Z ERROR lost db-1 after 250ms
  at connect
2025-03-14T09:00:04Z WARN lost db-2 after 1.5s
2025-03-14T09:00:06Z DEBUG bye
"""
LOG_LINES = LOG.splitlines(keepends=True)
TWO_LOGS = {
    "a.log": "2025-03-14T09:00:00Z INFO one\n2025-03-14T09:00:02Z INFO three\n  more\n",
    "b.log": "2025-03-14T10:00:01+01:00 INFO two\n",
}
TWO_TABLES = {"a.csv": "k,v\na,1\n", "b.csv": "took,k\n1s,b\n20ms,c\n"}
COUNTING = joined(["n,k", *(f"{n},x" for n in range(1, 10))])
AWKWARD = 'k,v\na,"x,y"\nb,"say ""hi"""\nc,"1\n2\t\\"\nd,\n'
QUOTING = "if the shell ate a $NAME, put the condition in single quotes"


def ask(options):
    return ["ask", *shlex.split(options)]


def prints(options, saved, out, **rest):
    return Case(ask(options), saved, out, **rest)


def gives(options, saved, rows, **rest):
    """A case in TSV with no heading, written with ` / ` between rows and `|` between values."""
    out = joined(rows.replace("|", "\t").split(" / ")) if rows else ""
    return prints(f"{options} --as tsv --no-heading", saved, out, **rest)


def selects(condition, names, saved=JOBS, **rest):
    return gives(
        f"--where {shlex.quote(condition)} --show 1", saved, " / ".join(names.split()), **rest
    )


def levels(condition, found):
    return gives(f"--where {shlex.quote(condition)} --show level", LOG, " / ".join(found.split()))


def refuses(options, message, saved=JOBS):
    return fails(ask(options), message, stdin=saved)


def refuses_late(options, message):
    """A case in which only the second of two inputs has the field."""
    files = {"a.csv": "k,v\na,1\n", "b.csv": JOBS}
    return fails(ask(f"a.csv b.csv {options}"), message, files=files)


def doubts(condition, message, saved=JOBS):
    return fails(["ask", "--where", condition], message, stdin=saved)


def misreads(condition, what, byte):
    return fails(["ask", "--where", condition], f"expression parse error: {what} at byte {byte}")


def miscompiles(pattern, what, byte):
    return fails(["ask", "--grep", pattern], f"pattern compile error: {what} at byte {byte}")


INPUTS = [
    prints("--where 'k == a' a.csv -o tsv -n 1", "", "k\tv\na\t1\n", files=TWO_TABLES),
    gives("--head 1 --sort -count --having 'count < 3' --by path --grep 200", HITS, "/a|2"),
    gives("--separator : --no-header --show 2", "a:b\nc:d\n", "b / d"),
    gives("--decimal-mark , --sum v", "k;v\na;1.200\n", "1|1200"),
    gives("--dates mdy --where 'on < 02/01/2025' --count", "k,on\na,01/02/2025\n", "1"),
    gives("'*.csv' --show file,k", "", "a.csv|a / b.csv|b / b.csv|c", files=TWO_TABLES),
    gives("b.csv a.csv --show k", "", "b / c / a", files=TWO_TABLES),
    gives("t l --sum v", "", "3|6", files={"t": "k,v\na,1\n", "l": "k=b v=2\nk=c v=3\n"}),
    gives(
        "'a.log*' --show n",
        "",
        "1 / 2 / 3 / 4 / 5",
        files={
            "a.log": "n=5 k=x\n",
            "a.log.1": "n=4 k=x\n",
            "a.log.2": "n=3 k=x\n",
            "a.log.10.gz": gzip.compress(b"n=2 k=x\n", mtime=0),
            "a.log-20250314": "n=1 k=x\n",
        },
    ),
    prints(
        "a.1 a.2 --grep n", "", "n=1 k=x\nn=2 k=x\n", files={"a.1": "n=2 k=x\n", "a.2": "n=1 k=x\n"}
    ),
    gives("'a>b' --count", "", "1", files={"a>b": "k,v\na,1\n"}),
    gives("--count", "", "0", status=1),
    prints("--by k", "", ""),
    prints("--where 'v > 1'", "k,v\n", ""),
    refuses("'*.csv'", "*.csv: no file fits this pattern"),
    refuses("'n > 5'", "no file is named 'n > 5' (put --where before a condition)"),
    refuses("--by k", "standard input: line 3: a quote never closes", 'k,v\na,1\n"b,2\n'),
    refuses("- lost --count", "lost: No such file or directory"),
]

FIELDS = [
    gives("--show NAME,2,n:2,took:ms --head 1", JOBS, "ann|9.5|950|250"),
    prints(
        "--show 2-3,9- --as tsv --head 1",
        JOBS,
        "n\ttook\tCPU(cores)\trun by\n9.5\t250ms\t250m\troot\n",
    ),
    gives("--show cpu:milli", JOBS, "250 / 2000 / 1500 / "),
    gives(
        "--where 'cpu > 5' --show mem", "PID  %CPU  %MEM\n  1   0.5   0.1\n  2  12.0   3.4\n", "3.4"
    ),
    gives("--show use,cpu", "k,Use%,CPU %\na,80%,1%\n", "80%|1%"),
    gives("--show cpu,mem", "k,CPU%,CPU(cores),mem(%),mem(bytes)\na,5%,250m,7%,1Gi\n", "250m|1Gi"),
    gives("--show cpu", "k,%CPU,CPU\na,5,2\n", "2"),
    gives("--show k:1", "k:1,k\na,5\n", "a"),
    gives("--show file,line", 'k,v\n"a",1\n', 'standard input|"a",1'),
    gives("--show file,line", "file,line\na.c,7\n", "a.c|7"),
    gives("--sum line", "1\n2\n10\n", "3|13"),
    gives("--where 'line > 1' --sort -line --show line", "1\n2\n10\n", "10 / 2"),
    gives("--sum line", "1\n2\n 3\n-\nx\n4\n", "6|10", err=Note("'x'")),
    gives("--show line:ms", "1s\n20ms\n", "1000 / 20"),
    gives("--where 'line == 10.0.0.0/8' --show line", "10.0.0.1\n192.0.2.1\n", "10.0.0.1"),
    gives("--sum line", "k,v\na,1\n", "1|", err=Note("cannot be read")),
    gives(
        "7 12 --where 'file > 9' --show k", "", "b", files={"7": "k,v\na,1\n", "12": "k,v\nb,2\n"}
    ),
    gives("--show time --tail 1", JOBS, "2025-03-13 23:59:59.5+01:00"),
    gives(
        "--time b --show time", "a,b\n2025-01-01,2025-03-14T09:00Z\n", "2025-03-14 09:00:00+00:00"
    ),
    gives("--show time,level --head 1", LOG, "2025-03-14 09:00:00+00:00|INFO"),
    gives("a.csv b.csv --sort took --show k", "", "c / b / a", files=TWO_TABLES),
    gives("a.csv b.csv --where 'took > 0' --show k", "", "b / c", files=TWO_TABLES),
    refuses_late(
        "--where 'took > 500'", "took has units, as in '250ms' and '1.5s' (write 500ms or 500s)"
    ),
    refuses_late(
        "--by size --having 'size > 5'",
        "size has units, as in '2GiB' and '500MB' (write 5B or 5MB)",
    ),
    refuses_late(
        "--sum size --having 'size > 5'",
        "sum(size) is a size, so it needs a unit (write 5B or 5GiB)",
    ),
    refuses_late(
        "--sum cpu",
        "the only unit of cpu is m (write cpu:milli for thousandths, or cpu:ms for minutes)",
    ),
    gives("a.csv b.csv --sum took", "", "3|1020", files=TWO_TABLES),
    gives("--count", "a,1\nb,2\n", "2"),
    gives("--count --header", "a,1\nb,2\n", "1"),
    gives("--count", "a,x\nb,y\n", "1"),
    gives("--count --no-header", "a,x\nb,y\n", "2"),
    prints("--where 'tok > 1'", "took=2 k=a\ntook=3 k=b\n", "", err=Note("'took'")),
    refuses("--by w", "standard input: no column 'w' (the names are 'k', 'v')", "k,v\na,1\n"),
]

SYNTAX = [
    gives("--where 'n > 0' --where 'n < 10' --show name", JOBS, "ann"),
    selects('$2 > 0 && !($1 == "ann") || $7 == 404', "Bob di"),
    selects("n > 0 AND not name = ann or status = 404", "Bob di"),
    selects("use% >= 80% and ${run by} == 'root'", "ann cy"),
    selects("x-id > 1", "b", "k,x-id\na,1\nb,2\n"),
    selects("1K-blocks > $used", "b", "k,1K-blocks,used\na,9,10\nb,10,9\n"),
    selects("1s < $took and 2025-03-14 <= $when and 5xx == $status", "Bob"),
    selects("CPU(cores):milli > 1500", "Bob"),
    selects("k == v", "b", "id,k,v\na,x,x\nb,v,x\n"),
    selects("k == $v", "a", "id,k,v\na,x,x\nb,v,x\n"),
    selects('name in (ann, "cy")', "ann cy"),
    selects("status not in (5xx, 404)", "ann"),
    selects("in == or and $not in (and)", "a", "k,in,not\na,or,and\nb,or,x\n"),
    selects("n", "ann Bob cy"),
    selects("not n", "di"),
    selects('n == ""', "di"),
    selects('v == "say \\"hi\\"" or v == \'x,y\'', "a b", AWKWARD),
    selects("name ~ ^b", "Bob"),
    selects('name =~ "^B|^A"', "Bob"),
    selects('name ~ "(?i)^A"', "ann"),
    selects('name !~ "^\\Do"', "ann cy di"),
    selects('v ~ "\\"hi\\"$"', "b", AWKWARD),
    selects('v ~ "^2\\t\\\\$"', "c", AWKWARD),
]

LITERALS = [
    selects("n == 17", "Bob"),
    selects('n == "17"', ""),
    selects("n > -1.5", "ann Bob"),
    selects("v > 9007199254740992", "b", "k,v\na,9007199254740992\nb,9007199254740992.01\n"),
    selects("v > 1.7", "b", "k;v\na;1,5\nb;2,5\n"),
    selects("took == 0.8ms", "cy"),
    selects("took >= 1m30s", "di"),
    selects("took < 5m and took > 0", "ann Bob cy di"),
    selects("size > 1.5G", "ann"),
    selects("size <= 500MB", "Bob cy"),
    selects("bytes > 1kB", "b", "k,bytes\na,1000\nb,1001\n"),
    selects("cpu:milli > 500m and cpu:milli < 2000", "cy"),
    selects("time <= 2025-03-14", "ann Bob di"),
    selects("when == 09:02", "ann"),
    selects('when > "2025-03-14 09:02"', "Bob cy"),
    selects("when == 2025-03-14T08:02:10Z", "ann"),
    selects("time >= 1741939380", "Bob cy"),
    selects('when:day < "2025-03-14 09:00"', "ann Bob di"),
    levels("level >= warn", "ERROR WARN"),
    levels('level == "ERR"', "ERROR"),
    levels("level < 30", "DEBUG"),
    selects("sev >= warn", "b", "k,sev\na,info\nb,error\n"),
    selects("status == 5xx", "Bob cy"),
    selects("ip == 10.0.0.0/8", "ann"),
    selects("ip != 10.0.0.0/8", "Bob cy di"),
    selects("ip in (192.168.0.0/16, 2001:db8::/32)", "Bob cy"),
    selects("ip in 10.0.0.0/8", "ann"),
    selects('ip == "10.0.0.0/8"', ""),
    selects('name < "b"', "ann Bob"),
    selects("name == bob", "", err=Note("letter case")),
    selects("a > $b", "y", "k,a,b\nx,900ms,1s\ny,1m1s,2s\n"),
    selects("a > $b", "x", "k,a,b\nx,b9,b10\ny,a,b\n"),
    selects("n != 17", "ann cy di"),
    selects("n < 100 or n >= 100", "ann Bob cy"),
    selects("v < 5", "a b", "k,v\na,1\nb,2\nc,few\nd,lots\n", err=Note("'few'")),
    doubts(
        "rt > 1s",
        "rt has no unit, as in '0.250', so '1s' is unclear"
        " (write 1 if it is in seconds, or 1000 if in milliseconds)",
        "k,rt\na,0.250\n",
    ),
    doubts(
        "rss > 500MB",
        "rss has no unit, as in '81234', so '500MB' is unclear"
        " (write a plain number in its unit, or rss:bytes)",
        "k,rss\na,81234\n",
    ),
    doubts("took > 500", "took has units, as in '250ms' and '1.5s' (write 500ms or 500s)"),
    doubts("size > 5", "size has units, as in '2GiB' and '500MB' (write 5B or 5MB)"),
    doubts("cpu > 1", "cpu has units, as in '250m' and '2' (write cpu:milli for thousandths)"),
    doubts(
        "cpu > 5m",
        "cpu has no unit, as in '2', so '5m' is unclear (write cpu:milli for thousandths)",
    ),
    doubts("cpu:milli > 1s", "'1s' is not a quantity, such as 250m, 2 or 1Gi"),
    doubts(
        "n > 5x",
        "'5x' is no number, duration, size or time"
        ' (write "5x" to order as text, or $5x for a field)',
    ),
    doubts("n:number > 1s", "n:number is a number, and '1s' is not (write a number with no unit)"),
    doubts("size:bytes > 1s", "size:bytes is a size, and '1s' is not (write a size like it)"),
    doubts("when:day == 09:00", 'when:day needs a date too, as in "2025-03-14 09:00"'),
    doubts("when > 2025-02-30", "'2025-02-30' is not a time, such as 2025-03-14 09:01:17"),
    doubts("time > 5", "time is a time, and '5' is not a time, such as 2025-03-14 09:01:17"),
    doubts(
        "level > loud",
        "'loud' is no level (write trace, debug, info, notice, warn, error, fatal)",
        LOG,
    ),
]

BAD_SYNTAX = [
    misreads(" ", f"empty condition ({QUOTING})", 1),
    misreads("2 > 5", f"no field is named (write $2 for a position; {QUOTING})", 1),
    misreads("> 5", f"missing field, as in status >= 500 ({QUOTING})", 1),
    misreads("n >", f"missing value after '>' ({QUOTING})", 4),
    misreads("n < 9 and 5 < n", "neither side is a field (write $5 or $n for the one that is)", 11),
    misreads('"a b" == c', "neither side is a field (write ${a b} or $c for the one that is)", 1),
    misreads('"a"', "a string is no field (write ${a} for a name, or --grep to find text)", 1),
    misreads("$0", "a field is $ and a name or a position from 1, as in $status or $2", 1),
    misreads("${a", "unclosed '${'", 1),
    misreads("p99(a > 1", "unclosed '('", 4),
    misreads("(a", "unclosed '('", 1),
    misreads("a)", "unmatched ')'", 2),
    misreads("a == 'b", "unterminated string", 6),
    misreads("a == '\\d'", "invalid escape '\\d' (write \\\\ for a backslash)", 7),
    misreads("1 < $a < 5", "comparisons do not chain (join them with &&)", 8),
    misreads("a $b", "expected && or || after a comparison", 3),
    misreads("a in 5", "expected a list, as in status in (500, 503)", 6),
    misreads("a in (b c)", "expected a comma or ')' (put text in quotes)", 9),
    misreads("a ~ $b", 'missing pattern in quotes after ~, as in path ~ "^/api"', 5),
    misreads("a ~ '(?<b>c)'", "a named group makes a field only in --grep", 5),
    misreads("a <> 1", "unexpected '<>' (write !=)", 3),
    misreads("a & b", "unexpected '&' (write && or and)", 3),
    misreads("a == \u201cb", "unexpected '\u201c' (write straight quotes: \"text\")", 6),
    misreads("a gt 1", "unexpected 'gt' (write >)", 3),
    misreads("a + 1 > 2", "unexpected '+' (there is no arithmetic)", 3),
    misreads(
        "a not like b", "unexpected 'like' (write ~ and a regex, as in path ~ \"^/api/.*json$\")", 7
    ),
    misreads("run by == a", "unexpected 'by' (write ${run by} for a name with spaces)", 5),
    misreads(
        "a == b c",
        "unexpected 'c' (put a value with spaces in quotes, and write and between conditions)",
        8,
    ),
    misreads(
        "a > 1,200",
        "unexpected ',' (write in (A, B) for a list, and between conditions, and 1200 for 1,200)",
        6,
    ),
    fails(
        ["ask", "--where", 'a ~ "b("'],
        "pattern compile error: unterminated group (write \\( for the character) at byte 7",
    ),
]

GREP = [
    prints("--grep 'at conn'", LOG, "".join(LOG_LINES[1:3])),
    prints("--grep lost --grep 'db-2'", LOG, LOG_LINES[3]),
    prints("--grep Lost", LOG, ""),
    gives(r"--grep 'LOST|(?<Db>db\S+)' --show db", LOG, "db-1 / db-2"),
    gives(r"--grep 'error lost (?<Db>\S+)' --show db", LOG, "db-1"),
    gives(r"--grep 'after (?<t>\S+)' --where 't > 1s' --show t,t:ms", LOG, "1.5s|1500"),
    gives(r"--grep 'after (?P<t>\S+)' --sum t", LOG, "2|1750"),
    gives("--grep '(?<a>x|xy)(?<b>y*)(?<c>z)?' --show a,b,c", "k,v\n1,wxyy\n", "x|yy|"),
    gives("--grep ',(?<a>.*?)y(?<v>.*)' --show a,v", "k,v\n1,wxyyz\n", "wx|yz"),
    prints("--grep '(?<d>[0-9])' --as tsv", "k,v\na,b7\n", "k\tv\td\na\tb7\t7\n"),
    prints("--grep '(?<g>b)' --where 'g == B'", "k,v\na,b\n", "", err=Note("letter case")),
    prints("--where 'n in (2, 7)' -C1", COUNTING, "n,k\n1,x\n2,x\n3,x\n--\n6,x\n7,x\n8,x\n"),
    prints("--where 'n in (2, 4)' -C 2 -B 0 --show n", COUNTING, "n\n2\n3\n4\n5\n6\n"),
    prints("--grep '[25]' -B1 --show n", COUNTING, "n\n1\n2\n--\n4\n5\n"),
    gives("--grep '[25]' -B1 --show n", COUNTING, "1 / 2 / 4 / 5"),
    gives("a.csv b.csv --where 'k == b' -C1 --show k", "", "b / c", files=TWO_TABLES),
    miscompiles("(?x)", "after (? comes <name> or a colon, and (?i) only at the start", 1),
    miscompiles("(?<1>a)", "a group's name is a word, as in (?<user>\\S+)", 1),
    miscompiles("(?<a>b)(?<A>c)", "two groups are named 'A'", 8),
    miscompiles("".join(f"(?<g{n:02}>)" for n in range(31)), "more than 30 named groups", 241),
    miscompiles("(?<a>(b{200}){200})", "a pattern with groups needs over 16384 instructions", 1),
    refuses("--grep '(?<a>b)' --grep '(?<a>c)'", "two patterns have a group named 'a'"),
    refuses("--grep a " * 65, "more than 64 patterns (join some of them with |)"),
]

GROUPING = [
    prints(
        "--by path --percentile took:50 --share 'status >= 500' --sum took --as tsv",
        HITS,
        "path\tcount\tp50(took)\tshare(status >= 500)\tsum(took)\n"
        "/a\t3\t2000\t33.333333\t6000\n/b\t2\t20\t50\t60\n/c\t1\t\t0\t\n",
    ),
    gives("--by status,path", HITS, "200|/a|2 / 200|/b|1 / 200|/c|1 / 500|/b|1 / 503|/a|1"),
    gives(
        "--min took --max size --mean n --distinct 'run by'", JOBS, "4|0.8|2147483648|8.333333|2"
    ),
    gives(
        "--min when --percentile time:50 --max when:day",
        JOBS,
        "4|2025-03-13 23:59:59.5+01:00|2025-03-14 09:02:10+01:00|2025-03-15",
    ),
    gives("--max level", LOG, "4|ERROR"),
    gives("--sum v", "k,v\na,1\nb,2\nc,few\n", "3|3", err=Note("'few'")),
    gives("--sum cpu:milli", JOBS, "4|3750"),
    gives("--where 'n > 99' --sum n", JOBS, "0|", status=1),
    gives("--by path --having 'count > 1 and path != /a'", HITS, "/b|2"),
    gives("--by path --max took --min took --having 'took > 2s'", HITS, "/a|3|3000|1000"),
    gives("--by path --percentile took:99 --having 'p99(took) < 1s'", HITS, "/b|2|40"),
    gives("--by path --share 'status == 5xx' --having 'share >= 50%'", HITS, "/b|2|50"),
    gives(
        "--by path --max n --min n --having 'max(n) > $min(n)'",
        "path,n\na,1\na,2\nb,1\n",
        "a|2|2|1",
    ),
    gives("--by path --having 'path ~ c'", HITS, "/c|1"),
    gives("--count --having 'count > 9'", HITS, ""),
    gives("--by when:day --sort when:day", JOBS, "2025-03-13|1 / 2025-03-14|2 / 2025-03-15|1"),
    gives("--by when:day --having 'when:day == 2025-03-14'", JOBS, "2025-03-14|2"),
    refuses(
        "--sum cpu",
        "the only unit of cpu is m (write cpu:milli for thousandths, or cpu:ms for minutes)",
    ),
    refuses(
        "--mean when", "when is a time, which has no mean (write --min, --max or --percentile)"
    ),
    gives("--min cpu --max cpu --percentile cpu:50", JOBS, "4|250|2000|1500"),
    prints("--max age --no-heading", "k,age\na,5m\nb,30m\n", "2  30m\n"),
    gives("--max age", "k,age\na,1.5m\nb,1m\n", "2|90000"),
    gives("--by name --max cpu --having 'cpu > 1500m'", JOBS, "Bob|1|2000"),
    refuses("--max cpu --having 'cpu > 1'", "max(cpu) is in m, so it needs that unit (write 1m)"),
    gives("--sum v --having 'v > 6'", "k,v\na,7ms\n", "1|7"),
    refuses(
        "--sum v --having 'v > 6'",
        "sum(v) is a size, so it needs a unit (write 6B or 6G)",
        "k,v\na,5G\n",
    ),
    refuses("--by name --sort n", "the groups have no 'n' (they have 'name', 'count')"),
    refuses("--sum n,size", "--sum takes one field (give it again for another)"),
    refuses("--by name,", "--by has an empty item (write a list such as status,path)"),
    refuses(
        "--percentile n:0", "--percentile takes FIELD:P with 0 < P <= 100, as in took:99, not 'n:0'"
    ),
]

ORDERING = [
    gives("--sort n --show name", JOBS, "cy / ann / Bob / di"),
    gives("--sort -size --show name", JOBS, "ann / Bob / cy / di"),
    gives("--sort when --show name", JOBS, "di / ann / Bob / cy"),
    gives("--sort cpu --show name", JOBS, "ann / cy / Bob / di"),
    gives("--sort name --show name", JOBS, "Bob / ann / cy / di"),
    gives("--sort '-run by' --show name", JOBS, "Bob / ann / cy / di"),
    gives("--sort when:day,-took --show name", JOBS, "di / Bob / ann / cy"),
    gives("--sort v --show k", "k,v\na,1.4m\nb,1.2m\n", "b / a"),
    gives("--sort -level --show level", LOG, "ERROR / WARN / INFO / DEBUG"),
    gives("--sort took --top 2 --show name", JOBS, "di / Bob"),
    gives("--sort -took --top 2 --show name", JOBS, "di / Bob"),
    gives("--sort took --tail 2 --show name", JOBS, "Bob / di"),
    gives("--by path --top 1", HITS, "/a|3"),
    gives("--by status --min took --top 1", HITS, "503|1|3000"),
    gives("--by status --min took --sort count --top 1", HITS, "200|4|40"),
    gives("--by path --tail 1", HITS, "/c|1"),
    gives("--by took --sort took --head 2", HITS, "20ms|1 / 40ms|1"),
    gives(
        "--by path --share 'status in (500, 503)' --sort 'share(status in (500, 503))' --head 1",
        HITS,
        "/c|1|0",
    ),
    gives("--head 0", JOBS, ""),
    gives(f"--tail {'9' * 30} --show name", JOBS, "ann / Bob / cy / di"),
    gives("a.log b.log --sort time --show file", "", "a.log / b.log / a.log", files=TWO_LOGS),
    gives("a.log b.log --head 2 --show file", "", "a.log / b.log", files=TWO_LOGS),
    gives("a.log b.log --tail 1 --show file", "", "a.log", files=TWO_LOGS),
]

PRINTING = [
    prints("--where 'v == 2'", 'k;v\n"a";1\n"b";2\n', 'k;v\n"b";2\n'),
    prints("--where 'v == 2' --no-heading", "k,v\na,1\nb,2\n", "b,2\n"),
    prints(
        "a.log b.log --grep 'three|two'",
        "",
        "a.log | 2025-03-14T09:00:02Z INFO three\na.log |   more\n"
        "b.log | 2025-03-14T10:00:01+01:00 INFO two\n",
        files=TWO_LOGS,
    ),
    prints(
        "--by 'run by' --max took --sum size --share 'n > 0'",
        JOBS,
        "run by  count  max(took)  sum(size)  share(n > 0)\n"
        "-           1      1m30s          -            0%\n"
        "www         1       1.5s     477MiB          100%\n"
        "root        2      250ms       2GiB           50%\n",
    ),
    prints("--show k,v", 'k,v\n日本,"a\x07\n  at b"\n', "k     v\n日本  a\\x07\n      at b\n"),
    prints(
        "--by path --chart --top 2",
        HITS,
        f"path  count\n/a        3  {'█' * 67}\n/b        2  {'█' * 44}▋\n",
    ),
    prints("--as tsv", AWKWARD, 'k\tv\na\tx,y\nb\tsay "hi"\nc\t1\\n2\\t\\\\\nd\t\n'),
    prints("--as csv", AWKWARD, AWKWARD),
    prints("--as csv --show v --tail 1", AWKWARD, 'v\n""\n'),
    prints(
        "--as csv",
        "=k,b,c,d\n=1,+a,-1+1,@b\n-1.5,+2,-,-1e3\n",
        "'=k,b,c,d\n'=1,'+a,'-1+1,'@b\n-1.5,+2,-,-1e3\n",
    ),
    prints(
        "--as json",
        'k,n,took\n7,1.50,1s\n"""b""",007,\nc\x07,,2s\n',
        '{"k":"7","n":1.50,"took":"1s"}\n{"k":"\\"b\\"","n":"007","took":null}\n'
        '{"k":"c\\u0007","n":null,"took":"2s"}\n',
    ),
    prints(
        "--by status --max took --top 1 --as json",
        HITS,
        '{"status":503,"count":1,"max(took)":3000}\n',
    ),
]

USAGE = [
    refuses("--limit 5", "unknown option '--limit' (write --head N, or --top N for the greatest)"),
    refuses("--avg n", "unknown option '--avg' (write --mean FIELD)"),
    refuses("--p99=n", "unknown option '--p99=n' (write --percentile FIELD:99)"),
    refuses("--as xml", "--as takes lines, table, tsv, csv or json"),
    refuses("--head -1", "--head takes a number of rows, not '-1'"),
    refuses("--sort 'n desc'", "--sort has no 'desc' (write --sort '-n')"),
    refuses("--header --no-header", "--header and --no-header contradict each other"),
    refuses("--chart", "--chart draws groups in a table (add --by FIELD, and leave out --as)"),
    refuses("--having n", "--having selects among groups (add --by FIELD, or write --where)"),
    refuses(
        "--show n --as lines",
        "--as lines prints whole records (leave out --show, or write --as tsv)",
    ),
    refuses(
        "--count --show n",
        "--show picks fields of records, and groups have none (add the field to --by)",
    ),
    refuses("--count -A1", "-A, -B and -C add records, so they do not go with groups"),
    refuses("--count --as lines", "groups have no lines (write --as table or tsv)"),
    refuses("--head 1 --tail 1", "give only one of --top, --head and --tail"),
    refuses("--count --top 0", "--top takes a positive integer, not '0'"),
    refuses(
        "--sort n,size --top 1",
        "--top goes by one --sort field (for several, write --sort -A,-B --head N)",
    ),
    refuses(
        "--top 1", "--top needs --sort FIELD to rank records by (for the first ones, write --head)"
    ),
    refuses(
        "--sort n -C1",
        "-A, -B and -C show records in the order of their log, so they do not go with --sort",
    ),
]

PIPES = [
    Case(
        shlex.split("pipe ask --by path --as tsv --no-heading :: filter '$2 > 1'"),
        HITS,
        "/a\t3\n/b\t2\n",
    ),
    Case(
        shlex.split("pipe match ^.a :: ask --sum took --as csv"), HITS, "count,sum(took)\n3,6000\n"
    ),
    Case(shlex.split("pipe text :: ask --where 'took < 1s' --no-heading :: tally"), HITS, "2\n"),
    Case(
        shlex.split("pipe ask --by path -o csv :: ask --max count -o csv"),
        HITS,
        "count,max(count)\n3,3\n",
    ),
    Case(
        shlex.split("pipe text :: ask a.log"),
        err="ask: only the first stage takes FILEs, not 'a.log'\n",
        status=2,
    ),
]

OBJECTS = '{"k":"a","req":{"status":503}}\n{"k":"b","req":null}\n{"k":"c"}\n{"k":"d","req":""}\n'
JSON_CASES = [
    gives("--where 'req.status >= 500' --show k", OBJECTS, "a"),
    gives("--where 'not req' --show k", OBJECTS, "b / c / d"),
    gives("--each items --sum v", '{"items":[{"v":1e2},{"v":0.5}]}\n', "2|100.5"),
    prints("--show a,b --as csv", '{"a":"\\t=1","b":"\\r=2"}\n', "a,b\n'\t=1,\"'\r=2\"\n"),
]
CASES = [*INPUTS, *FIELDS, *SYNTAX, *LITERALS, *BAD_SYNTAX, *GREP, *GROUPING, *ORDERING]
CASES += [*PRINTING, *USAGE, *PIPES, *JSON_CASES]
