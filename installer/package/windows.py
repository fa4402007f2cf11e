"""An installer made by Inno Setup. Not yet tried on Windows."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from engine.notices import version
from installer.package.paths import DIST, INSTALLER, WORK


def wrap(frozen: Path) -> list[Path]:
    usual = Path(os.environ.get("PROGRAMFILES(X86)", ""), "Inno Setup 6")
    compiler = shutil.which("ISCC") or shutil.which("ISCC", path=usual)
    if compiler is None:
        sys.exit("The installer is made by Inno Setup 6, which is not installed")
    name = f"fleetdesk-{version()}-setup"
    values = {"Version": version(), "App": frozen / "fleetdesk", "Icon": WORK / "fleetdesk.ico"}
    defines = [f"/D{key}={value}" for key, value in values.items()]
    script = INSTALLER / "windows" / "fleetdesk.iss"
    subprocess.run([compiler, *defines, f"/O{DIST}", f"/F{name}", script], check=True)
    return [DIST / f"{name}.exe"]
