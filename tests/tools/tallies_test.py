"""Histograms and summaries, in each layout."""

import json
import random
import unittest

import reference
from harness import ToolTest

LOG = b"2024-03-14T06:30:10Z a 10\n2024-03-14T06:30:20Z =b 0.5\n2024-03-14T06:32:00Z a 30\n2024-03-14T06:32:01Z a n/a\n"
FIELDS = r"Z (?<key>\S+) (?<ms>\S+)"


class Tallies(ToolTest):
    def tally(self, *flags):
        return self.rxgrep(*flags, FIELDS, stdin=LOG, env={"TZ": "UTC"})

    def test_a_histogram(self):
        rows = [(2, "2024-03-14T06:30:00Z"), (0, "2024-03-14T06:31:00Z"), (2, "2024-03-14T06:32:00Z")]
        self.expect(self.tally("--histogram=1m"), "".join("%d\t%s\n" % row for row in rows))
        self.expect(self.tally("--histogram=1m", "--json"), "".join('{"count":%d,"time":"%s"}\n' % row for row in rows))
        self.expect(self.tally("--histogram=1m", "--csv"), "count,time\r\n"
                    + "".join("%d,%s\r\n" % row for row in rows))
        self.expect(self.tally("--histogram=1m", "--count-by=$key", "--top=1"),
                    f"1\t{rows[0][1]}\t=b\n2\t{rows[2][1]}\ta\n")
        self.expect(self.tally("--histogram=1s", "--max-distinct=100"), "", 2, "give a longer step")
        self.assertIn("██".encode(), self.at_terminal("--histogram=1m", "", self.write("log", LOG)))

    def test_a_summary(self):
        left_out = "1 value was not a number, and was left out: 'n/a'"
        self.expect(self.tally("--summarize=$ms"),
                    "count\tmin\tmean\tp50\tp95\tp99\tmax\n3\t0.5\t13.5\t10\t30\t30\t30\n", 0, left_out)
        self.expect(self.tally("--summarize=$ms", "--count-by=$key", "--csv"),
                    "count,min,mean,p50,p95,p99,max,key\r\n2,10,20,10,30,30,30,a\r\n1,0.5,0.5,0.5,0.5,0.5,0.5,'=b\r\n",
                    0, left_out)
        rows = map(json.loads, self.tally("--summarize=$ms", "--histogram=1m", "--json").stdout.splitlines())
        self.assertEqual([(row["count"], row["mean"]) for row in rows], [(2, 5.25), (0, None), (1, 30)])
        self.expect(self.tally("--summarize=$key", "--csv"), "count,min,mean,p50,p95,p99,max\r\n0,,,,,,\r\n", 0,
                    "4 values")

    def test_a_summary_of_any_numbers_is_close_and_the_same_on_any_threads(self):
        rng = random.Random(1)
        for draw in [lambda: rng.lognormvariate(0, 9), lambda: -rng.expovariate(1), lambda: rng.gauss(0, 1e300),
                     lambda: rng.choice([0, 5e-324, 1e-300])]:
            values = [draw() for _ in range(5000)]
            self.write("log", "".join(f"{value!r}\n" for value in values) + "nan\ninf\n1e999\n0x10\n1,5\n")
            command = ["--json", "--summarize=$0", ".+", "log"]
            done = self.rxgrep("-j1", *command)
            self.expect(self.rxgrep("-j4", "--chunk-bytes=300", *command), done.stdout, 0, "5 values were not numbers")
            for figure, value in reference.summary(values).items():
                self.assertAlmostEqual(json.loads(done.stdout)[figure], value, delta=abs(value) * 0.008 + 1e-320,
                                       msg=figure)

    def test_counts_as_json_and_csv(self):
        self.expect(self.tally("--count-by=$key", "--json"), '{"count":3,"key":"a"}\n{"count":1,"key":"=b"}\n')
        self.write("rules", "never\tzzz\na\t a\\b\n")
        command = ["--rules=rules", "--count-rules"]
        self.expect(self.rxgrep(*command, "--csv", stdin=LOG), "count,key\r\n0,never\r\n3,a\r\n")
        self.expect(self.rxgrep(*command, "--histogram=1d", stdin=LOG, env={"TZ": "UTC"}),
                    "3\t2024-03-14T00:00:00Z\ta\n")
        self.expect(self.rxgrep(*command, "-m0", stdin=LOG), "0\tnever\n0\ta\n", 1)


if __name__ == "__main__":
    unittest.main()
