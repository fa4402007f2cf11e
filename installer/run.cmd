@echo off
rem Sets up whatever is missing, then runs fleetdesk with these arguments. Not yet tried on Windows.
call "%~dp0setup.cmd" || exit /b 1
"%~dp0..\.venv\Scripts\fleetdesk.exe" %*
