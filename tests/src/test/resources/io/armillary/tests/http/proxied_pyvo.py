"""Runs TAP jobs through a proxy, logged in by HTTP Basic: python proxied_pyvo.py TAP_URL TOKEN"""

import sys

import pyvo
import requests

address, token = sys.argv[1:]
session = requests.Session()
session.auth = ("any", token)
tap = pyvo.dal.TAPService(address, session=session)

offered = [url.content for each in tap.capabilities for face in each.interfaces for url in face.accessurls]
assert address in offered and all(url.startswith(address) for url in offered), offered

job = tap.submit_job("SELECT id FROM registry.visit WHERE id < 4 ORDER BY id")
job.run().wait()
assert job.url.startswith(address + "/async/") and job.result_uri.startswith(job.url), job.result_uri
print(job.owner, *job.fetch_result()["id"])

# The address of a result is known for the service's own.
again = {"LANG": "ADQL", "FORMAT": "csv", "QUERY": "SELECT SUM(id) FROM TAP_UPLOAD.t", "UPLOAD": "t," + job.result_uri}
print(session.post(address + "/sync", again).text.split()[-1])
job.delete()
