import collections
import gzip
import os
import runpy
import shutil
import signal
import subprocess
import threading
import time

import pyarrow.parquet
import pytest
from cluster import cluster
from conftest import ROOT
from docs_test import samples
from pyspark.errors import AnalysisException
from pyspark.sql.functions import input_file_name

import rxjit
import rxjit.spark

RULES = {"failure": r"Failed password for \w+", "root": r"\broot\b", "panic": "Kernel panic"}


@pytest.fixture(scope="module")
def spark(tmp_path_factory):
    if not shutil.which("java"):
        pytest.skip("Spark needs Java")
    with cluster(tmp_path_factory.mktemp("cluster")) as running:
        yield running


@pytest.fixture(scope="module")
def logs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("logs")
    sample = (ROOT / "examples/sample.log").read_bytes() + b"Failed password for caf\xc3\xa9 \xff root\r\n"
    for number in range(1, 4):
        (folder / f"{number}.log").write_bytes(sample * 100 * number)
        (folder / f"{number}.log.gz").write_bytes(gzip.compress(sample * 70 * number))
    return folder


def rxgrep(logs, *arguments):
    return subprocess.run([ROOT / "build/bin/rxgrep", "-rh", *arguments, logs], capture_output=True, check=True,
                          encoding="utf-8", errors="replace").stdout.splitlines()


def test_a_mistake_fails_on_the_driver_before_any_job(spark, logs):
    lines = spark[0].read.text(str(logs))
    for call, arguments, error in [
            (rxjit.spark.grep, ("value", "("), rxjit.error), (rxjit.spark.extract, ("value", "%{NOPE}"), rxjit.error),
            (rxjit.spark.classify, ("value", ["a", "["]), rxjit.error), (rxjit.spark.grep, ("line", "a"), ValueError),
            (rxjit.spark.extract, ("value", "(?P<value>a)"), ValueError)]:
        with pytest.raises(error):
            call(lines, *arguments)
    assert spark[0].sparkContext.statusTracker().getJobIdsForGroup() == []


def test_it_counts_as_rxgrep_does(spark, logs):
    lines = spark[0].read.text(str(logs))
    assert rxjit.spark.grep(lines, "value", r"for .* root$").count() == len(rxgrep(logs, r"for .* root$"))
    tally = rxjit.spark.classify(lines, "value", RULES, all=True).selectExpr("explode(rule)").groupBy("col").count()
    assert dict(tally.collect()) == {name: len(rxgrep(logs, RULES[name])) for name in ("failure", "root")}


def test_names_are_resolved_as_spark_resolves_them(spark):
    frame = spark[0].createDataFrame([("x1", "a", ("x2",), 1), ("y", "x3", ("z",), 2)],
                                     "`a.b` string, Line string, s struct<t: string>, `odd``name` int")
    for column, expected in [("a.b", 1), ("`A.b`", 1), ("line", 2), ("S.T", 1)]:
        found = rxjit.spark.grep(frame, column, "x")
        assert (found.schema, [row[3] for row in found.collect()]) == (frame.schema, [expected])
    assert [row["n"] for row in rxjit.spark.extract(frame, "s.t", r"(?P<n>\d)").collect()] == ["2", None]
    with pytest.raises(ValueError, match="several columns"):
        rxjit.spark.grep(frame.selectExpr("line", "line as LINE"), "line", "x")


def test_the_name_of_a_rows_file_is_right_or_refused(spark, tmp_path):
    for name in "abcdef":
        (tmp_path / name).write_text(name + "\n")
    lines = spark[0].read.text(str(tmp_path))
    found = rxjit.spark.grep(lines.withColumn("file", input_file_name()), "value", "[a-e]")
    assert sorted((row["value"], row["file"][-1]) for row in found.collect()) == list(zip("abcde", "abcde"))
    assert "Join" not in found._jdf.queryExecution().optimizedPlan().toString()
    for frame in rxjit.spark.grep(lines, "value", "."), rxjit.spark.classify(lines, "value", ["a"]):
        with pytest.raises(AnalysisException, match="input_file_name"):
            frame.select(input_file_name()).collect()


def test_the_example_writes_parquet_and_a_tally(spark, logs, tmp_path):
    example = runpy.run_path(str(ROOT / "examples/spark_logs.py"))
    tally = example["run"](spark[0], str(logs), str(tmp_path / "out"))
    assert dict(tally) == collections.Counter(rxgrep(logs, "--grok", "-o", "--replace=$program", example["LINE"]))
    table = pyarrow.parquet.read_table(tmp_path / "out")
    assert table.num_rows == sum(count for _, count in tally) and table["pid"].type == pyarrow.int64()


def test_the_docs_samples_run(spark, monkeypatch):
    monkeypatch.chdir(ROOT)
    assert samples(True)
    for sample in samples(True):
        exec(sample.replace('"examples/', f'"{ROOT}/examples/'), {"spark": spark[0]})


def test_the_count_is_the_same_when_a_worker_is_killed_in_mid_job(spark, logs, tmp_path):
    session, workers = spark

    def hold(batches):
        """Stops each task after its first batch, until the worker is dead."""
        for batch in batches:
            yield batch
            (tmp_path / f"running-{os.getpid()}").touch()
            while not (tmp_path / "killed").exists():
                time.sleep(.05)

    def kill():
        deadline = time.monotonic() + 120
        while len(list(tmp_path.glob("running-*"))) < 2 and time.monotonic() < deadline:
            time.sleep(.05)
        os.killpg(workers[0].pid, signal.SIGKILL)
        workers[0].wait()
        (tmp_path / "killed").touch()

    killer = threading.Thread(target=kill)
    killer.start()
    found = rxjit.spark.grep(session.read.text(str(logs)), "value", RULES["failure"])
    session.sparkContext.setJobGroup("killed", "")
    count = found.mapInArrow(hold, found.schema).count()
    killer.join()
    assert count == len(rxgrep(logs, RULES["failure"]))
    tracker = session.sparkContext.statusTracker()
    stages = [stage for job in tracker.getJobIdsForGroup("killed") for stage in tracker.getJobInfo(job).stageIds]
    assert sum(tracker.getStageInfo(stage).numFailedTasks for stage in stages) > 0
