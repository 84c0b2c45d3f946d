"""check.sh runs this as the notebook's last cell, so the notebook's names are in scope."""

from http.client import IncompleteRead
from http.server import BaseHTTPRequestHandler, HTTPServer
from threading import Thread
from unittest import TestCase

check = TestCase()

# The demo's servers come and go, and its firmware is brought up to date over the month.
check.assertGreaterEqual(len(devices), 120)
check.assertEqual(len(trends["health"]), 31)
check.assertEqual(trends["health"].sum(axis=1).tolist(), trends["compliance"].sum(axis=1).tolist())
check.assertLess(trends["compliance"]["NONCOMPLIANT"].iloc[-1], trends["compliance"]["NONCOMPLIANT"].iloc[0])
check.assertLessEqual({"1234E12", "0012345", "699"}, set(devices["serviceTag"]))

# Type guessing strikes only when a whole column looks numeric.
tags = export(
    "query ($tag: String) { devices(filter: { serviceTag: { eq: $tag } }) { nodes { serviceTag } } }",
    {"tag": "1234E12"},
)
check.assertEqual(set(tags["serviceTag"]), {"1234E12"})

# The gateway's sums are those that pandas makes of the servers themselves.
servers = export("{ servers { nodes { appliance { key } chassis { name } memoryMb coreCount diskBytes } } }")
places = [servers["appliance.key"], servers["chassis.name"].fillna("no chassis")]
sums = servers.groupby(places)[["coreCount", "memoryMb", "diskBytes"]].sum()
check.assertEqual(devices["appliance.key"].nunique(), int(os.environ["APPLIANCES"]))
check.assertGreaterEqual(len(sums), 7)
check.assertEqual(len(joined), cores["device.id"].count())
check.assertEqual(
    capacity[["Cores", "Memory, GiB", "Disks, TB"]].values.tolist(),
    (sums / [1, 1024, 1e12]).values.tolist(),
)

# pandas reads an export's URL by itself.
url = f"{GATEWAY_URL}/export?" + urlencode(
    {"query": "{ servers { nodes { name disks { sizeBytes } } } }", "rows": "disks", "bom": True}
)
disks = pd.read_csv(url, storage_options={"Authorization": f"Bearer {GATEWAY_TOKEN}"})
check.assertEqual(list(disks), ["name", "disks.sizeBytes"])
check.assertEqual(disks["disks.sizeBytes"].sum(), servers["diskBytes"].sum())

with check.assertRaisesRegex(RuntimeError, "HTTP 400.*noSuchField"):
    export("{ devices { nodes { noSuchField } } }")


class CutStream(BaseHTTPRequestHandler):
    """Fails as the gateway does: whole rows, and then no last chunk."""

    protocol_version = "HTTP/1.1"

    def do_POST(self):
        self.rfile.read(int(self.headers["Content-Length"]))
        self.do_GET()

    def do_GET(self):
        self.send_response(200)
        self.send_header("Transfer-Encoding", "chunked")
        self.end_headers()
        row = b'{"name":"blade-01"}\n'
        self.wfile.write(b"%x\r\n%s\r\n" % (len(row), row))
        self.close_connection = True


with HTTPServer(("127.0.0.1", 0), CutStream) as server:
    Thread(target=server.serve_forever, daemon=True).start()
    GATEWAY_URL = f"http://127.0.0.1:{server.server_port}"
    with check.assertRaises(IncompleteRead):
        export("{ devices { nodes { name } } }")
    with check.assertRaises(IncompleteRead):
        pd.read_csv(GATEWAY_URL)
    server.shutdown()
