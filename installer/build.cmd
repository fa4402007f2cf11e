@echo off
rem Builds the installer into dist\. Needs Inno Setup 6. Not yet tried on Windows.
call "%~dp0setup.cmd" build || exit /b 1
cd /d "%~dp0.."
.venv\Scripts\python -m installer.package %*
