; installer/package/windows.py defines Version, App and Icon. Not yet tried on Windows.
; Uninstalling removes only what is listed here, so shifts and settings stay.

[Setup]
AppId=Fleetdesk
AppName=Fleetdesk
AppVersion={#Version}
DefaultDirName={autopf}\Fleetdesk
DisableProgramGroupPage=yes
PrivilegesRequired=lowest
PrivilegesRequiredOverridesAllowed=dialog
ArchitecturesAllowed=x64compatible
ArchitecturesInstallIn64BitMode=x64compatible
ChangesAssociations=yes
SetupIconFile={#Icon}
UninstallDisplayIcon={app}\fleetdesk-window.exe
SolidCompression=yes
WizardStyle=modern

[InstallDelete]
; Libraries of an earlier version must not be found by this one.
Type: filesandordirs; Name: "{app}\_internal"

[Files]
Source: "{#App}\*"; DestDir: "{app}"; Flags: recursesubdirs ignoreversion

[Icons]
Name: "{autoprograms}\Fleetdesk"; Filename: "{app}\fleetdesk-window.exe"

[Registry]
Root: HKA; Subkey: "Software\Classes\.shift"; ValueType: string; ValueData: "Fleetdesk.Shift"; Flags: uninsdeletevalue
Root: HKA; Subkey: "Software\Classes\Fleetdesk.Shift"; ValueType: string; ValueData: "Fleetdesk shift"; Flags: uninsdeletekey
Root: HKA; Subkey: "Software\Classes\Fleetdesk.Shift\DefaultIcon"; ValueType: string; ValueData: "{app}\fleetdesk-window.exe,0"
Root: HKA; Subkey: "Software\Classes\Fleetdesk.Shift\shell\open\command"; ValueType: string; ValueData: """{app}\fleetdesk-window.exe"" ""%1"""

[Run]
Filename: "{app}\fleetdesk-window.exe"; Description: "Start Fleetdesk"; Flags: postinstall nowait skipifsilent
