"""JSON, compressed files and the benchmark layouts, and all the readers under damage."""

import bz2
import gzip
import json
import lzma
import math
from decimal import Decimal

import pandas as pd
import pytest
from soaks.files import KINDS, PISINGER, SAMPLES, run_case, zipped

import knapfast
from knapfast._files.grids import content

FRAME = pd.DataFrame({"name": ["a", "b"], "benefit": [10, 4], "cost": [7, 3]})
RECORDS = FRAME.to_dict("records")
CSV = SAMPLES["csv"].encode()


def content_of(instance):
    return instance.profits.tolist(), instance.weights.tolist(), instance.capacity


@pytest.mark.parametrize("name", SAMPLES)
def test_each_format_is_known_by_content_or_by_name(read, name):
    for options in {}, {"format": name.split()[0]}:
        assert content_of(read(SAMPLES[name], **options)) == ([10, 4], [7, 3], 9)


def test_a_file_of_several_instances(read):
    text = PISINGER + "set_2\nn 1\nc 5\nz 0\ntime 0.00\n1,2,6,0\n-----\n"
    assert list(map(content_of, read(text, every=True))) == [([10, 4], [7, 3], 9), ([2], [6], 5)]
    with pytest.raises(ValueError, match="2 instances; use read_all"):
        read(text)


def test_decimals_solve_exactly(read):
    instance = read("3 0.3\n0.700001 0.1\n0.100002 0.2\n0.8 0.3\n")
    assert knapfast.solve(*content_of(instance), eps=0).profit == 0.800003


def test_json_details(read):
    long = read('[{"name": "a", "profit": 0.10000000000000000001, "weight": 1, "count": 2}]')
    assert long.profits.tolist() == [Decimal("0.10000000000000000001")]
    assert (long.names, long.counts.tolist(), long.capacity) == (["a"], [2], None)
    assert read('{"profits": [1, 2], "weights": [1, 2], "counts": 3}').counts.tolist() == [3, 3]
    assert content_of(read('{"items": [], "note": "' + "[" * 200 + '"}')) == ([], [], None)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("3 9\n10 7\n4 3\n", "line 1, column 1: announces 3 items, but 2 follow"),
        ("1\n9\n\n10 7\n4 3\n", "announces 1 items, but 2 follow"),
        ("3\n0 10 7\n1 4 3\n9\n", "announces 3 items, but 2 follow"),
        ("999999999999 9\n", "but 0 follow"),
        (PISINGER + PISINGER.replace("n 2", "n 3"), "line 11.*announces 3"),
        ("2\n0 10 7\n1 4 3\n", "line 3: expected `capacity`"),
        ("2 9\n10 7\n4\n", "line 3: expected `profit weight`"),
        ("2 9\n10 7\n4 x\n", "line 3, column 2: the weight 'x' is not a number"),
        ("2\n", "capacity should follow"),
        ('{"profits": [1, 2], "weights": [1]}', "2 entries, but 'weights' has 1"),
        ('{"profits": [1, true], "weights": [1, 2]}', r"profits\[1\].*'true' is not a number"),
        ('{"profits": [1.200], "weights": ["1,500"]}', r"weights\[0\].*ambiguous"),
        ('{"value": {"a": 1, "b": 2}, "cost": {"a": 1}}', r"cost\['b'\].*missing"),
        ('{"columns": ["value", "cost"], "data": [[1, 2], [3]]}', r"data\[1\] should have 2"),
        ('[{"name": "a", "value": null, "cost": null}]', "missing"),
        ("[[1, 2, 3]]", "by position"),
        ("n: 2\nc: 9\nbegin data\n7 10\nend data\n", "announces 2 items, but 1 follow"),
        ('{"profits": 1, "weights": 2}', "'profits' should be a list"),
        ('{"items": [{"value": 1, "cost": 2}, {"value": 1}]}', r"items\[1\].cost.*missing"),
        ('{"items": [1, 2]}', r"items\[0\] should be an object"),
        ('{"items": [{"value": 1, "cost": 2, "cost": 3}]}', "key 'cost' twice"),
        ('{"profits": [1],\n"weights": [1],}', "line 2, column .*not valid JSON"),
        ("// made by hand\n{}", "line 1, column 1: is not valid JSON"),
        ("[" * 100_000, "nested deeper than the limit of 100"),
        (b"PK\x03\x04 and no more", "not a readable xlsx"),
    ],
    ids=lambda text: ascii(text[:20]),
)
def test_a_fault_is_located(read, text, message):
    with pytest.raises(ValueError, match=f"^data.txt.*{message}"):
        read(text)


@pytest.mark.parametrize("orient", ["split", "records", "index", "columns", "values", "table"])
def test_every_orient_of_pandas(read, orient):
    found = read(FRAME.to_json(orient=orient))
    assert content_of(found) == ([10, 4], [7, 3], None) and found.names == ["a", "b"]
    assert bool(found.notes) == (orient == "values")
    if orient not in ("records", "values"):
        assert read(FRAME.set_index("name").to_json(orient=orient)).names == ["a", "b"]


@pytest.mark.parametrize(
    "text",
    [
        FRAME.to_json(orient="records", lines=True),
        json.dumps({"projects": RECORDS}),
        json.dumps({"value": RECORDS, "count": 2}),
        json.dumps({"tags": ["x"], "owners": [{"name": "x"}], "data": {"rows": RECORDS}}),
        json.dumps({"items": RECORDS, "scores": [1], "old": RECORDS[:1]}),
        json.dumps(FRAME.to_dict("list") | {"labels": ["x"], "groups": []}),
        json.dumps([list(FRAME), *FRAME.to_numpy().tolist()]),
    ],
    ids=range(7),
)
def test_a_table_is_found_in_json(read, text):
    found = read(text)
    assert content_of(found) == ([10, 4], [7, 3], None) and found.names == ["a", "b"]


def test_keys_that_number_the_rows_order_them(read):
    assert read('{"value": {"1": 4, "0": 10}, "cost": {"0": 7, "1": 3}}').weights.tolist() == [7, 3]


def test_each_table_under_a_key_is_an_instance(read):
    text = json.dumps({"new": RECORDS, "old": RECORDS[:1]})
    assert [len(one.profits) for one in read(text, every=True)] == [2, 1]
    assert read(text, sheet="old").names == ["a"]


@pytest.mark.parametrize("name", ["classic", "kplib"])
@pytest.mark.parametrize("is_named", [False, True])
def test_column_options_apply_to_a_layout(read, name, is_named):
    found = read(SAMPLES[name], profit_column=2, weight_column=1, format=name if is_named else None)
    assert content_of(found) == ([7, 3], [10, 4], 9)
    assert content_of(read(SAMPLES[name], weight_column=1)) == content_of(found)


def test_a_table_that_looks_like_a_layout_can_be_read_as_a_table(read):
    options = {"profit_column": 1, "weight_column": 2}
    assert "format='csv'" in read(SAMPLES["classic"], **options).notes[0]
    found = read(SAMPLES["classic"], format="csv", **options)
    assert found.profits.tolist() == [2, 10, 4] and "format='classic'" in found.notes[0]
    assert read("3 9\n10 7\n4 3\n", **options).profits.tolist() == [3, 10, 4]


def test_ukp_is_unbounded(read):
    assert read(SAMPLES["ukp"]).counts.tolist() == [math.inf] * 2


@pytest.mark.parametrize(
    "pack",
    [
        gzip.compress,
        bz2.compress,
        lzma.compress,
        lambda data: zipped({"a/": "", "a/b.csv": data, "__MACOSX/a/._b.csv": "x"}),
    ],
)
def test_a_compressed_file_is_unpacked_within_the_limit(read, pack, monkeypatch):
    assert content_of(read(pack(CSV))) == ([10, 4], [7, 3], 9)
    with pytest.raises(ValueError, match="inside an archive"):
        read(pack(pack(CSV)))
    monkeypatch.setattr(content, "MOST_BYTES", 1000)
    with pytest.raises(ValueError, match="larger than the limit"):
        read(pack(CSV * 100))


@pytest.mark.parametrize(
    ("data", "name"),
    [
        (b"PAR1\x15\x04", "Parquet.*to_csv"),
        (zipped({"mimetype": "", "content.xml": ""}), "OpenDocument.*save it"),
        (zipped({"[Content_Types].xml": "", "xl/workbook.bin": ""}), "xlsb"),
        (zipped({"a.csv": CSV, "b.csv": CSV}), "zip archive of 'a.csv' and 'b.csv'"),
        (gzip.compress(bytes(257) + b"ustar\0"), "tar archive"),
        (b"<html><table>", "HTML"),
    ],
    ids=range(6),
)
def test_other_formats_are_refused_by_name(read, data, name):
    with pytest.raises(ValueError, match=name):
        read(data)


def test_damage_gives_a_clear_error_or_a_sound_instance():
    assert set(map(run_case, range(16 * len(KINDS)))) == {"read", "refused", "summaries"}


def test_sukp_is_known_by_its_name(tmp_path):
    (path := tmp_path / "small.sukp").write_text("2\n9\n7 10\n3 4\n")
    found = knapfast.read(path)
    assert (content_of(found), found.counts.tolist()) == (([10, 4], [7, 3], 9), [math.inf] * 2)


def test_pabulib_ballots_are_counted_and_checked(read):
    text = "META\nkey;value\nbudget;9\nnum_votes;2\nPROJECTS\nproject_id;cost;name\n"
    text += '1;7;"Total; north"\n2;3;Lights\n3;1;Bench\nVOTES\nvoter_id;vote\n1;1,2\n2;1\n'
    found = read(text)
    assert content_of(found) == ([2, 1, 0], [7, 3, 1], 9) and found.names[0] == "Total; north"
    for faulty, message in (text + "3;1\n", "num_votes is 2"), (text[:-2] + "4", "line 13.*'4'"):
        with pytest.raises(ValueError, match=message):
            read(faulty)
