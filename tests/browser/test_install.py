import os
import shutil
import subprocess
import sys
import venv

import psutil
import pytest

from support.servers import ROOT, free_port, running

SOURCES = ("pyproject.toml", "README.md", "LICENSE")


@pytest.mark.skipif(
    not os.environ.get("LATTICELAB_FULL_TESTS"),
    reason="It installs all dependencies anew: set LATTICELAB_FULL_TESTS=1.",
)
def test_the_wheel_serves_the_page_from_a_clean_environment(visit, tmp_path):
    source, environment = tmp_path / "source", tmp_path / "environment"
    for package in ("core", "dashboard"):
        shutil.copytree(ROOT / package, source / package, ignore=shutil.ignore_patterns("__pycache__", "*.egg-info"))
    for name in SOURCES:
        shutil.copy(ROOT / name, source)
    pip = [sys.executable, "-m", "pip", "--quiet"]
    subprocess.run([*pip, "wheel", "--no-deps", "--wheel-dir", tmp_path, source], check=True)
    venv.create(environment)
    programs = environment / ("Scripts" if os.name == "nt" else "bin")
    [wheel] = tmp_path.glob("*.whl")
    subprocess.run([*pip, "--python", programs / "python", "install", "--no-compile", wheel], check=True)
    shutil.rmtree(source)

    port = free_port()
    with running([programs / "latticelab", "--port", str(port)], port) as server:
        listening = [c.laddr.ip for c in psutil.Process(server.pid).net_connections() if c.status == "LISTEN"]
        assert listening == ["127.0.0.1"]
        user = visit(server.url).open("n=13&z=1,5")
        assert user.tile("z") == "(1, 5)"
        assert len(user.layers("plain-points")["points"]["x"]) == 13
        user.slide("n")
        assert len(user.settled(n=19).layers("plain-points")["points"]["x"]) == 19
        assert not server.complaints()
