"""Every reader under seeded damage, and random tables with and without summaries among them."""

import gzip
import io
import random
import zipfile

import numpy as np

import knapfast

CASES = 30_000
PISINGER = "set_1\nn 2\nc 9\nz 10\ntime 0.00\n1,10,7,1\n2,4,3,0\n-----\n\n"
# Each holds the profits 10 and 4, the weights 7 and 3, and the capacity 9.
SAMPLES = {
    "classic": "2 9\n10 7\n4 3\n",
    "classic with marks": "2 9\r\n10 7\r\n4 3\r\n1 0\r\n",
    "kplib": "\n2\n9\n\n10 7\n4\t3",
    "kplib with marks": "2\n9\n10 7\n4 3\n1 0\n",
    "jooken": "# a comment\n2\n0 10 7\n1 4 3\n9\n",
    "pisinger": PISINGER,
    "pisinger from a spreadsheet": PISINGER.replace(",", ";").replace("\n", ";;\n"),
    "ukp": "## made up\nn: 2\nc: 9\nbegin data\n7 10\n3\t4\nend data\nanything\n",
    "pabulib": "META\nkey;value\nbudget;9,00\nPROJECTS\nproject_id;cost;votes\n1;7;10\n2;3;4\n",
    "pabulib with ballots only": "META\nkey;value\nbudget;9\nnum_votes;2\nPROJECTS\n"
    "project_id;cost\na;7\nb;3\nVOTES\nvoter_id;vote;points\n1;a,b;6,4\n2;a;4\n",
    "csv with two header rows": "Item,Cost,,Value,,Budget,9\n,Own,Total,\na,1,7,10\nb,2,3,4\n",
    "json": '{"name": "x", "profits": [10, 4.0], "Weights": [7, "3"], "capacity": 9}',
    "json items": '{"items": [{"value": 10, "cost": 7}, {"cost": 3, "value": 4}], "capacity": 9}',
    "json columns": '{"budget": 9, "t": {"npv": {"a": 10, "b": 4}, "cost": {"a": 7, "b": 3}}}',
    "json split": '{"limit":9,"columns":["value","cost"],"index":["a","b"],"data":[[10,7],[4,3]]}',
    "csv": 'capacity,9\nname,value,cost,count\n"a, b",$10.00,7,1\nc,$4,3,inf\n',
    "csv report": "Budget;9\nGroup;Name;Wert;Kosten\nA;;;\nx;a;0,01k;7 €\n;b;4;3\n;Summe;14;10\n",
    "csv aligned": "Budget 9\nItem name  Value  Cost\n---\nBig a         10     7\nb  4  3\n",
    "csv from numpy": "# capacity: 9\n# profit weight rank\n1e1 7 1\n4 3 2\n",
    "csv of durations": "Budget,0:09\nvalue,time\n10,0:07\n4,0:03\n",
    "tsv from R": 'capacity\t9\n"value"\t"cost"\t"note"\n"1"\t10\t7\t\n"2"\t4\t3\t\n',
}
RELATION = '<Relationship Id="{0}" Type="http://a/{0}" Target="{1}"/>'.format
SHEET = (
    '<?xml version="1.0"?><worksheet><sheetData><row><c t="s"><v>0</v></c><c><v>9</v></c></row>'
    '<row r="3"><c r="B3" t="s"><v>1</v></c><c t="inlineStr"><is><t>cost</t></is></c></row><!-- -->'
    '<row r="4" hidden="1"><c r="A4" s="1"><v>45659</v></c><c><f>5+5</f><v>10</v></c>'
    "<c><v>7.0000000000000001</v></c></row>"
    "<row><c t='str'><v><![CDATA[<b>]]>&amp;</v></c><c><v>4</v></c><c><v>3</v></c><c/></row>"
    "</sheetData></worksheet>"
)
WORKBOOK = {
    "[Content_Types].xml": "<Types/>",
    "_rels/.rels": f"<r>{RELATION('officeDocument', 'xl/book.xml')}</r>",
    "xl/_rels/book.xml.rels": f"<r>{RELATION('worksheet', '/xl/a.xml')}"
    f"{RELATION('sharedStrings', 'text.xml')}{RELATION('styles', 'styles.xml')}</r>",
    "xl/book.xml": '<workbook xmlns:r="r"><sheets><sheet name="A" r:id="worksheet"/></sheets>'
    '<calcPr fullCalcOnLoad="1"/></workbook>',
    "xl/styles.xml": '<styleSheet><cellXfs><xf/><xf numFmtId="14"/></cellXfs></styleSheet>',
    "xl/text.xml": "<sst><si><t>capacity</t></si>"
    '<si><r><t>va</t></r><r><t xml:space="preserve">lue</t></r><rPh><t>x</t></rPh></si></sst>',
    "xl/a.xml": SHEET,
}
SPLINTERS = [*"\n\r\t ,;.\"-+(e019[]{}:#\\€\0<>/=&'kM$%\1\ufeff\ufdd0\ufdd1\ufdd2", "  ", "\n\n"]
SPLINTERS += [
    "1e999",
    "9" * 30,
    "total",
    "mean",
    "value",
    "budget",
    "inf",
    "null",
    "<c>",
    "</row>",
    "<![",
    "<?",
]
OPTIONS = [{}] * 6 + [{"last_row": "total"}, {"decimal": ","}, {"group_column": 1}]
OPTIONS += [{"profit_column": 2, "weight_column": 1}, {"delimiter": " "}]
NAMES = [
    "Roof",
    "Total station",
    "Social media",
    "Max power",
    "All weather tyres",
    "Lump sum",
    "Pump",
]


def zipped(parts):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return file.getvalue()


def damaged(sample, generator):
    data = bytearray(sample.encode() if isinstance(sample, str) else sample)
    for _ in range(generator.choice([1, 1, 2, 4])):
        start, source = generator.randrange(len(data) + 1), generator.randrange(len(data) + 1)
        splinter, copy = generator.choice(SPLINTERS).encode(), data[source : source + 20]
        filling = generator.choice([splinter] * 5 + [b"", b"", copy, generator.randbytes(1)])
        data[start : start + generator.choice([0, 0, 1, 2, 9])] = filling
    return bytes(data)


def damaged_file(kind, generator):
    if kind == "xlsx part":
        name = generator.choice([*WORKBOOK, *["xl/a.xml"] * 12])
        return zipped(WORKBOOK | {name: damaged(WORKBOOK[name], generator)})
    packed = {
        "xlsx": lambda: zipped(WORKBOOK),
        "zip": lambda: zipped({"a.csv": SAMPLES["csv"]}),
        "gzip": lambda: gzip.compress(SAMPLES["csv"].encode(), mtime=0),
    }
    return damaged(packed[kind]() if kind in packed else SAMPLES[kind], generator)


def check_damage(kind, generator):
    file = io.BytesIO(damaged_file(kind, generator))
    try:
        instances = knapfast.read_all(file, **generator.choice(OPTIONS))
    except ValueError as error:
        assert str(error).startswith("<file>") and str(error).isprintable(), file.getvalue()
        return "refused"
    for found in instances:
        columns = found.weights, found.counts, found.names, found.groups
        assert {len(column) for column in columns if column is not None} == {len(found.profits)}
        assert all(note.isprintable() and note.endswith(".") for note in found.notes)
        assert found.groups or found.notes or (found.weights >= 0).all()
    return "read"


def check_summaries(generator):
    """Items survive whatever their names, and summaries go wherever they stand."""

    def item():
        return [generator.choice(NAMES), generator.randrange(10**6), generator.randrange(1, 10**6)]

    def with_summary(rows, items, label):
        sums = np.sum([row[1:] for row in items], axis=0) / (len(items) if "verage" in label else 1)
        summary = [label, *(round(total, 2) for total in sums.tolist())]
        return [summary, *rows] if on_top else [*rows, summary]

    on_top, rows, items = generator.random() < 0.3, [], []
    label = generator.choice([None, "Subtotal", "Site total", "Total for the site", "Site average"])
    for _ in range(generator.randint(1, 4)):
        section = [item() for _ in range(generator.randint(2, 5))]
        rows += with_summary(section, section, label) if label else section
        items += section
    if whole := generator.choice([None, "Total", "Grand total", "All projects", "Average"]):
        rows = with_summary(rows, items, whole)
    text = "".join("{},{},{}\n".format(*row) for row in [["name", "value", "cost"], *rows])
    found = knapfast.read(io.StringIO(text))
    read = list(map(list, zip(found.names, found.profits, found.weights, strict=True)))
    assert read == items, text
    return "summaries"


KINDS = [*SAMPLES, *["xlsx part"] * 4, "xlsx", "zip", "gzip", None]


def run_case(k):
    kind, generator = KINDS[k % len(KINDS)], random.Random(k)
    return check_damage(kind, generator) if kind else check_summaries(generator)
