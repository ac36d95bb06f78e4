"""What loads, and when. Each test has an interpreter of its own, with nothing loaded yet."""

import subprocess
import sys

from shipwhen.paths import ROOT

# In place of the server, which would never return.
COMMAND = """
import sys
from streamlit.web import cli
from shipwhen.cli import main
from shipwhen.ui import starting
starting._PATIENCE_SECONDS = 3600
cli.main = lambda *flags, **settings: print("numpy" in sys.modules)
"""


def printed(code):
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, cwd=ROOT)
    assert done.returncode == 0, done.stderr
    return done.stdout.split()


def test_the_server_starts_before_numpy_loads():
    assert printed(COMMAND + "main(['--lang', 'ja', '--no-browser'])") == ["False"]


def test_a_file_is_refused_before_the_server_starts():
    assert printed(COMMAND + "print(main(['missing.csv']))") == ["2"]


def test_a_streamlit_that_may_skip_the_wait_loads_first():
    code = """
from streamlit.runtime.pages_manager import PagesManager
del PagesManager.uses_pages_directory
main([])
"""
    assert printed(COMMAND + code) == ["True"]


def test_the_product_loads_though_nobody_visits():
    code = """
import gc, threading
starting._PATIENCE_SECONDS = 0
main(["--lang", "ja"])
for thread in threading.enumerate():
    if isinstance(thread, threading.Timer):
        thread.join()
print(sys.modules["shipwhen.ui.languages"].preferred, gc.isenabled())
"""
    assert printed(COMMAND + code)[-2:] == ["ja", "True"]


def test_visitors_who_come_together_all_wait_for_one_load():
    code = """
import threading, time
loads, seen = [], []
starting.defer(lambda: (time.sleep(0.3), loads.append(1)))
def visit():
    starting.wait()
    seen.append(len(loads))
visitors = [threading.Thread(target=visit) for _ in range(3)]
[each.start() for each in visitors], [each.join() for each in visitors]
print(*seen, len(loads))
"""
    assert printed(COMMAND + code) == ["1", "1", "1", "1"]


def test_the_first_page_needs_neither_optimiser_nor_interpolation():
    code = """
import sys
from streamlit.testing.v1 import AppTest
from shipwhen.ui import warming
warming.start = lambda: None
app = AppTest.from_file("pages/verdict.py", default_timeout=120).run()
assert app.get("plotly_chart") and not app.exception
print(*sys.modules)
"""
    loaded = printed(code)
    assert "scipy.special" in loaded
    assert {"scipy.optimize", "scipy.interpolate", "scipy.stats", "matplotlib"}.isdisjoint(loaded)
