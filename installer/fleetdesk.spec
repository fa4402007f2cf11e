# PyInstaller's recipe. `installer/package/freeze.py` prepares what it takes from the work folder.
import sys

from engine.notices import version
from installer.package import contents
from installer.package.paths import CHECKOUT, INSTALLER, WORK

found = Analysis(
    [str(CHECKOUT / "main.py")],
    pathex=[str(CHECKOUT)],
    binaries=contents.binaries(),
    datas=list(contents.data()),
    hiddenimports=contents.modules(),
    excludes=contents.LEFT_OUT,
    runtime_hooks=[str(INSTALLER / "package" / "start_frozen.py")],
    module_collection_mode=contents.kept_as_source(),
)
code = PYZ(found.pure)


def program(name, console):
    icon = str(WORK / "fleetdesk.ico") if sys.platform == "win32" else None
    # File names and sheets must not depend on the locale that a desktop happens to pass on.
    options = [("X utf8", None, "OPTION")]
    return EXE(
        code, found.scripts, options, name=name, console=console, icon=icon, exclude_binaries=True
    )


if sys.platform == "win32":
    # There, a program either opens a console or cannot print to one.
    programs = [program("fleetdesk", True), program("fleetdesk-window", False)]
else:
    programs = [program("fleetdesk", sys.platform == "linux")]

binaries = contents.needed(found.binaries)
files = contents.needed(found.datas) + contents.notices(binaries)
folder = COLLECT(*programs, binaries, files, name="fleetdesk")

if sys.platform == "darwin":
    shift = "org.fleetdesk.shift"
    BUNDLE(
        folder,
        name="Fleetdesk.app",
        icon=str(WORK / "fleetdesk.icns"),
        bundle_identifier="org.fleetdesk.desk",
        version=version(),
        info_plist={
            "NSHighResolutionCapable": True,
            "CFBundleDocumentTypes": [
                {
                    "CFBundleTypeName": "Fleetdesk shift",
                    "CFBundleTypeRole": "Editor",
                    "LSHandlerRank": "Owner",
                    "LSItemContentTypes": [shift],
                }
            ],
            "UTExportedTypeDeclarations": [
                {
                    "UTTypeIdentifier": shift,
                    "UTTypeDescription": "Fleetdesk shift",
                    "UTTypeConformsTo": ["public.data"],
                    "UTTypeTagSpecification": {"public.filename-extension": ["shift"]},
                }
            ],
        },
    )
